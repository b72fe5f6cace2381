// Dies after a second's sleep, in the way that its argument names.

#include "tests/posix/check.h"

static int* volatile nowhere;
static volatile int zero, sink = 1;
__attribute__((noinline)) static int Descend(const volatile char* above) {
  volatile char frame[256];
  frame[0] = *above;
  return zero ? 0 : Descend(frame) + frame[0];
}
__attribute__((noinline)) static void WriteThroughNull(void) { *nowhere = 1; }

static void* Crash(void* how) {
  pthread_setname_np(pthread_self(), "doomed");
  SleepMs(1000);
  if (strcmp(how, "null") == 0) WriteThroughNull();
  if (strcmp(how, "overflow") == 0) sink = Descend("");
  if (strcmp(how, "divide") == 0) sink = sink / zero;
  if (strcmp(how, "abort") == 0) abort();
  if (strcmp(how, "term") == 0) raise(SIGTERM);
  return NULL;
}

int main(int argc, char** argv) {
  CHECK_GE(argc, 2);
  // A second argument keeps it in the main thread.
  if (argc > 2) {
    Crash(argv[1]);
  } else {
    Join(Spawn(Crash, argv[1]));
  }
}
