// fprintf on a full pipe and fscanf on an empty one block their threads alone.

#include "tests/posix/check.h"

enum { kLines = 3000 };

static void* Print(void* stream) {
  SleepMs(1);
  for (int i = 0; i < kLines; ++i) CHECK_EQ(fprintf(stream, "%59d\n", i), 60);
  CHECK_OK(fclose(stream));
  return NULL;
}

int main(void) {
  int fds[2], value;
  CHECK_OK(pipe(fds));
  FILE* input = fdopen(fds[0], "r");
  const pthread_t thread = Spawn(Print, fdopen(fds[1], "w"));
  for (int i = 0; i < kLines; ++i) {
    CHECK_EQ(fscanf(input, "%d", &value), 1);
    CHECK_EQ(value, i);
    if (i == 0) SleepMs(20);
  }
  CHECK_EQ(fscanf(input, "%d", &value), EOF);
  Join(thread);
}
