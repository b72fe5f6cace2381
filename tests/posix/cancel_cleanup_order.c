// Clean-up handlers run newest first and may block; key destructors follow.

#include "tests/posix/check.h"

static pthread_key_t key;

static void Cleanup(void* letter) {
  SleepMs(1);
  Note(letter);
}

static void* Run(void* arg) {
  pthread_setspecific(key, "k");
  pthread_cleanup_push(Cleanup, "b");
  pthread_cleanup_push(Cleanup, "x");
  pthread_cleanup_pop(0);
  pthread_cleanup_push(Cleanup, "a");
  pause();
  pthread_cleanup_pop(0);
  pthread_cleanup_pop(0);
  return NULL;
}

int main(void) {
  pthread_key_create(&key, Cleanup);
  const pthread_t thread = Spawn(Run, NULL);
  CHECK_OK(pthread_cancel(thread));
  CHECK_EQ(Join(thread), PTHREAD_CANCELED);
  CHECK_STR(Trace(), "abk");
}
