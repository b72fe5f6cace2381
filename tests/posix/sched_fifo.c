// Only a more urgent thread preempts; equals take turns when they yield.

#include "tests/posix/check.h"

static void* Twice(void* letter) {
  Note(letter);
  sched_yield();
  Note(letter);
  return NULL;
}

int main(void) {
  FifoOnOneCore(2);
  const pthread_t threads[] = {SpawnFifo(1, NoteAndExit, "l"),
                               Spawn(Twice, "a"), Spawn(Twice, "b"),
                               SpawnFifo(3, Twice, "h")};
  BurnMs(10);
  Twice("m");
  for (int i = 0; i < 4; ++i) Join(threads[i]);
  CHECK_STR(Trace(), "hhmabmabl");
}
