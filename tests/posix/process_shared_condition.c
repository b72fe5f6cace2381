// A condition may be used anew right after a broadcast to another process.

#include <sys/mman.h>

#include "tests/posix/check.h"

struct Shared {
  pthread_mutex_t mutex;
  pthread_cond_t condition;
  int waiting, go;
};

static void InitCondition(pthread_cond_t* condition) {
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
  CHECK_OK(pthread_cond_init(condition, &attributes));
}

int main(void) {
  struct Shared* shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE,
                               MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
  CHECK_OK(pthread_mutex_init(&shared->mutex, &attributes));
  InitCondition(&shared->condition);

  const pid_t child = fork();
  pthread_mutex_lock(&shared->mutex);
  if (child == 0) {
    shared->waiting = 1;
    while (!shared->go) pthread_cond_wait(&shared->condition, &shared->mutex);
    pthread_mutex_unlock(&shared->mutex);
    exit(7);
  }
  while (!shared->waiting) {
    pthread_mutex_unlock(&shared->mutex);
    SleepMs(1);
    pthread_mutex_lock(&shared->mutex);
  }
  shared->go = 1;
  pthread_cond_broadcast(&shared->condition);
  pthread_mutex_unlock(&shared->mutex);
  CHECK_OK(pthread_cond_destroy(&shared->condition));
  InitCondition(&shared->condition);
  CHECK_EQ(Reap(child), 7);
}
