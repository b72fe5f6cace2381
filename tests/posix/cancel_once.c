// A cancelled initialiser leaves pthread_once to the next caller.

#include "tests/posix/check.h"

static pthread_once_t once = PTHREAD_ONCE_INIT;

static void Cancelled(void) {
  Note("a");
  pthread_cancel(pthread_self());
  pause();
}

static void Completes(void) { Note("b"); }

static void* Run(void* arg) {
  pthread_once(&once, Cancelled);
  return NULL;
}

int main(void) {
  CHECK_EQ(Join(Spawn(Run, NULL)), PTHREAD_CANCELED);
  CHECK_OK(pthread_once(&once, Completes));
  CHECK_OK(pthread_once(&once, Completes));
  CHECK_STR(Trace(), "ab");
}
