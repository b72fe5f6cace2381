// A spin lock excludes, and a spinner on its holder's core lets it finish.

#include "tests/posix/check.h"

static pthread_spinlock_t lock;
static int count;

static void* Run(void* arg) {
  CHECK_OK(pthread_spin_lock(&lock));
  const int before = count;
  SleepMs(1);
  CHECK_EQ(pthread_spin_trylock(&lock), EBUSY);
  count = before + 1;
  CHECK_OK(pthread_spin_unlock(&lock));
  return NULL;
}

int main(void) {
  CHECK_OK(pthread_spin_init(&lock, PTHREAD_PROCESS_PRIVATE));
  RunThreads(3, Run);
  PinTo(sched_getcpu());
  RunThreads(3, Run);
  CHECK_EQ(count, 6);
  CHECK_OK(pthread_spin_destroy(&lock));
}
