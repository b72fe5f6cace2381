// Process-shared objects work among the threads of one process.

#include <sys/mman.h>

#include "tests/posix/check.h"

static struct {
  pthread_mutex_t mutex;
  sem_t sem;
}* shared;

static void* Run(void* arg) {
  CHECK_EQ(pthread_mutex_trylock(&shared->mutex), EBUSY);
  CHECK_OK(sem_post(&shared->sem));
  return NULL;
}

int main(void) {
  shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE,
                MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  InitMutex(&shared->mutex, pthread_mutexattr_setpshared,
            PTHREAD_PROCESS_SHARED);
  CHECK_OK(sem_init(&shared->sem, 1, 0));
  CHECK_OK(pthread_mutex_lock(&shared->mutex));
  const pthread_t thread = Spawn(Run, NULL);
  CHECK_OK(sem_wait(&shared->sem));
  Join(thread);
}
