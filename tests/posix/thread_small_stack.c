// The smallest stack that Linux allows is enough to sleep and be joined.

#include <limits.h>

#include "tests/posix/check.h"

static void* Run(void* arg) {
  SleepMs(1);
  BurnMs(2);
  return arg;
}

int main(void) {
  pthread_attr_t attr;
  pthread_t thread;
  pthread_attr_init(&attr);
  CHECK_OK(pthread_attr_setstacksize(&attr, PTHREAD_STACK_MIN));
  CHECK_OK(pthread_create(&thread, &attr, Run, "done"));
  CHECK_STR(Join(thread), "done");
}
