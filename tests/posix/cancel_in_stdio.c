// A thread cancelled inside fgets gives up the stream's lock.

#include "tests/posix/check.h"

static void* Run(void* stream) {
  char line[8];
  CHECK(fgets(line, sizeof line, stream) == NULL);
  return NULL;
}

int main(void) {
  int fds[2];
  CHECK_OK(pipe(fds));
  FILE* stream = fdopen(fds[0], "r");
  const pthread_t thread = Spawn(Run, stream);
  SleepMs(2);
  CHECK_OK(pthread_cancel(thread));
  CHECK_EQ(Join(thread), PTHREAD_CANCELED);
  WriteLater(&fds[1]);
  CHECK_EQ(fgetc(stream), 'x');
}
