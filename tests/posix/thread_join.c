// A thread's result reaches its joiner, by return or by pthread_exit.

#include "tests/posix/check.h"

static void* Returns(void* arg) { return arg; }

static void* Exits(void* arg) {
  SleepMs(2);
  pthread_exit(arg);
}

static void* Self(void* arg) { return (void*)pthread_self(); }

int main(void) {
  CHECK_STR(Join(Spawn(Returns, "returned")), "returned");
  CHECK_STR(Join(Spawn(Exits, "exited")), "exited");
  const pthread_t thread = Spawn(Self, NULL);
  CHECK(!pthread_equal(thread, pthread_self()));
  CHECK_EQ(Join(thread), thread);
  CHECK_EQ(pthread_join(pthread_self(), NULL), EDEADLK);
}
