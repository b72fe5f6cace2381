// flockfile nests, and holds off an urgent thread's fputs across a preemption.

#include "tests/posix/check.h"

static void* Print(void* stream) {
  CHECK(ftrylockfile(stream) != 0);
  fputs("urgent", stream);
  return NULL;
}

int main(void) {
  FifoOnOneCore(1);
  char* text;
  size_t size;
  FILE* stream = open_memstream(&text, &size);
  flockfile(stream);
  CHECK_OK(ftrylockfile(stream));
  fputs("one ", stream);
  const pthread_t urgent = SpawnFifo(2, Print, stream);
  funlockfile(stream);
  SleepMs(1);
  fputs("two ", stream);
  funlockfile(stream);
  Join(urgent);
  fclose(stream);
  CHECK_STR(text, "one two urgent");
}
