// A request waits through a mutex and while disabled, for pthread_testcancel.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void* Run(void* arg) {
  int old;
  CHECK_OK(pthread_mutex_lock(&mutex));
  CHECK_EQ(pthread_setcancelstate(42, &old), EINVAL);
  CHECK_EQ(pthread_setcanceltype(42, &old), EINVAL);
  CHECK_OK(pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &old));
  CHECK_EQ(old, PTHREAD_CANCEL_ENABLE);
  SleepMs(1);
  pthread_testcancel();
  CHECK_OK(pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, &old));
  Note("a");
  pthread_testcancel();
  Note("x");
  return NULL;
}

int main(void) {
  pthread_mutex_lock(&mutex);
  const pthread_t thread = Spawn(Run, NULL);
  SleepMs(1);
  CHECK_OK(pthread_cancel(thread));
  SleepMs(1);
  pthread_mutex_unlock(&mutex);
  CHECK_EQ(Join(thread), PTHREAD_CANCELED);
  CHECK_STR(Trace(), "a");
}
