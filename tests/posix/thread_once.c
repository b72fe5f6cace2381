// Callers wait for an initialiser that blocks, and it runs once.

#include "tests/posix/check.h"

static pthread_once_t once = PTHREAD_ONCE_INIT;

static void Initialise(void) {
  SleepMs(5);
  Note("i");
}

static void* Run(void* arg) {
  CHECK_OK(pthread_once(&once, Initialise));
  Note("r");
  return NULL;
}

int main(void) {
  RunThreads(4, Run);
  CHECK_STR(Trace(), "irrrr");
}
