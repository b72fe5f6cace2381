// A name leads to one semaphore, which outlives the name.

#include "tests/posix/check.h"

static void* Post(void* sem) {
  SleepMs(3);
  CHECK_OK(sem_post(sem));
  return NULL;
}

int main(void) {
  char name[32];
  snprintf(name, sizeof name, "/rtshim-test-%d", getpid());
  CHECK(sem_open(name, 0) == SEM_FAILED && errno == ENOENT);
  sem_t* sem = sem_open(name, O_CREAT | O_EXCL, 0600, 1);
  CHECK(sem != SEM_FAILED);
  CHECK(sem_open(name, O_CREAT | O_EXCL, 0600, 1) == SEM_FAILED &&
        errno == EEXIST);
  CHECK_EQ(sem_open(name, O_CREAT, 0600, 9), sem);
  CHECK_OK(sem_close(sem));
  CHECK_OK(sem_unlink(name));
  CHECK_ERRNO(sem_unlink(name), ENOENT);
  CHECK_OK(sem_wait(sem));
  CHECK_ERRNO(sem_trywait(sem), EAGAIN);
  const pthread_t thread = Spawn(Post, sem);
  CHECK_OK(sem_wait(sem));
  Join(thread);
  CHECK_OK(sem_close(sem));
}
