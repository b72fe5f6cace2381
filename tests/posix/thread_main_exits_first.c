// The process outlives its main thread, and ends normally with the last one.

#include "tests/posix/check.h"

static pthread_t main_thread;

static void Verify(void) { CHECK_STR(Trace(), "cw"); }

static void Cleanup(void* letter) { Note(letter); }

static void* Run(void* arg) {
  CHECK_STR(Join(main_thread), "main");
  SleepMs(2);
  Note("w");
  return NULL;
}

int main(void) {
  atexit(Verify);
  main_thread = pthread_self();
  Spawn(Run, NULL);
  pthread_cleanup_push(Cleanup, "c");
  pthread_exit("main");
  pthread_cleanup_pop(0);
}
