// Every thread waits, but for input from outside, which is no deadlock.

#include "tests/posix/check.h"

static void* Echo(void* arg) {
  char line[16];
  CHECK(fgets(line, sizeof line, stdin));
  fputs(line, stdout);
  return NULL;
}

int main(void) { Join(Spawn(Echo, NULL)); }
