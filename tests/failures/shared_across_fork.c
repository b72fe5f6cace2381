// A child waits on a process-shared object, of the kind that its argument
// names, for its parent.

#include <sys/mman.h>

#include "tests/posix/check.h"

int main(int argc, char** argv) {
  CHECK_EQ(argc, 2);
  struct {
    sem_t sem;
    pthread_mutex_t mutex;
  }* shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE,
                   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  const int use_mutex = strcmp(argv[1], "semaphore") != 0;
  if (use_mutex) {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
    if (strcmp(argv[1], "inheriting") == 0)
      pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
    CHECK_OK(pthread_mutex_init(&shared->mutex, &attributes));
    CHECK_OK(pthread_mutex_lock(&shared->mutex));
  } else {
    CHECK_OK(sem_init(&shared->sem, 1, 0));
  }
  const pid_t child = fork();
  if (child == 0)
    _exit(use_mutex ? pthread_mutex_lock(&shared->mutex)
                    : sem_wait(&shared->sem));
  SleepMs(2000);
  CHECK_OK(use_mutex ? pthread_mutex_unlock(&shared->mutex)
                     : sem_post(&shared->sem));
  return Reap(child);
}
