// A semaphore counts between zero and SEM_VALUE_MAX.

#include <limits.h>

#include "tests/posix/check.h"

int main(void) {
  sem_t sem;
  int value;
  CHECK_OK(sem_init(&sem, 0, 2));
  CHECK_OK(sem_wait(&sem));
  CHECK_OK(sem_trywait(&sem));
  CHECK_ERRNO(sem_trywait(&sem), EAGAIN);
  CHECK_OK(sem_post(&sem));
  CHECK_OK(sem_getvalue(&sem, &value));
  CHECK_EQ(value, 1);
  CHECK_OK(sem_destroy(&sem));
  CHECK_ERRNO(sem_init(&sem, 0, SEM_VALUE_MAX + 1U), EINVAL);
  CHECK_OK(sem_init(&sem, 0, SEM_VALUE_MAX));
  CHECK_ERRNO(sem_post(&sem), EOVERFLOW);
}
