// Threads work in constructors and in exit handlers.

#include "tests/posix/check.h"

__attribute__((constructor)) static void Before(void) {
  Join(Spawn(NoteAndExit, "b"));
}

static void AtExit(void) {
  SleepMs(1);
  Join(Spawn(NoteAndExit, "a"));
  CHECK_STR(Trace(), "ba");
}

int main(void) {
  CHECK_STR(Trace(), "b");
  atexit(AtExit);
}
