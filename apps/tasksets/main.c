// Runs one real-time task set for two seconds and prints every job's response
// time, as a trace for `rtshim compare`.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sets.h"

int main(int argc, char** argv) {
  static struct TaskSet set;
  if (argc == 2 && strcmp(argv[1], "--list") == 0) {
    ListTaskSets();
    return 0;
  }
  if (argc < 2 || argc > 3 || !MakeTaskSet(argv[1], &set)) {
    fputs("usage: tasksets SET [ONLY_CORE]; --list names the sets\n", stderr);
    return 2;
  }
  RunTaskSet(&set, argc == 3 ? atoi(argv[2]) : kAllCores, 2000000000);
  return 0;
}
