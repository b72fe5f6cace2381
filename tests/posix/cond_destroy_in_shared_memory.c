// Destroying a condition in shared memory waits only for its woken threads to
// leave it, and not for the next timer.

#include <sys/mman.h>

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t* condition;
static int waiting, go;

static void* Wait(void* unused) {
  pthread_mutex_lock(&mutex);
  waiting = 1;
  while (!go) pthread_cond_wait(condition, &mutex);
  pthread_mutex_unlock(&mutex);
  return unused;
}

int main(void) {
  condition = mmap(NULL, sizeof *condition, PROT_READ | PROT_WRITE,
                   MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  CHECK_OK(pthread_cond_init(condition, NULL));
  PinTo(0);
  const pthread_t waiter = Spawn(Wait, NULL);
  pthread_mutex_lock(&mutex);
  while (!waiting) {
    pthread_mutex_unlock(&mutex);
    SleepMs(1);
    pthread_mutex_lock(&mutex);
  }
  alarm(20);
  go = 1;
  pthread_cond_broadcast(condition);
  pthread_mutex_unlock(&mutex);
  CHECK_OK(pthread_cond_destroy(condition));
  Join(waiter);
}
