// A detached thread runs, and can be neither joined nor detached again.

#include "tests/posix/check.h"

static sem_t go, done;

static void* Run(void* arg) {
  CHECK_OK(sem_wait(&go));
  CHECK_OK(sem_post(&done));
  return NULL;
}

int main(void) {
  sem_init(&go, 0, 0);
  sem_init(&done, 0, 0);
  pthread_attr_t attr;
  pthread_attr_init(&attr);
  CHECK_OK(pthread_attr_setdetachstate(&attr, PTHREAD_CREATE_DETACHED));
  pthread_t threads[2] = {Spawn(Run, NULL)};
  CHECK_OK(pthread_detach(threads[0]));
  CHECK_OK(pthread_create(&threads[1], &attr, Run, NULL));
  for (int i = 0; i < 2; ++i) {
    CHECK_EQ(pthread_join(threads[i], NULL), EINVAL);
    CHECK_EQ(pthread_detach(threads[i]), EINVAL);
  }
  for (int i = 0; i < 2; ++i) CHECK_OK(sem_post(&go));
  for (int i = 0; i < 2; ++i) CHECK_OK(sem_wait(&done));
}
