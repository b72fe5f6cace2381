// Asynchronous cancellation ends an empty endless loop and a mutex wait.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static sem_t started;

static void Cleanup(void* letter) { Note(letter); }

static void* Run(void* letter) {
  pthread_cleanup_push(Cleanup, letter);
  sem_post(&started);
  CHECK_OK(pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL));
  if (*(char*)letter == 'm') {
    pthread_mutex_lock(&mutex);
    abort();
  }
  for (;;);
  pthread_cleanup_pop(0);
  return NULL;
}

int main(void) {
  sem_init(&started, 0, 0);
  pthread_mutex_lock(&mutex);
  for (const char* letter = "lm"; *letter; ++letter) {
    const pthread_t thread = Spawn(Run, letter);
    sem_wait(&started);
    SleepMs(2);
    CHECK_OK(pthread_cancel(thread));
    CHECK_EQ(Join(thread), PTHREAD_CANCELED);
  }
  CHECK_STR(Trace(), "lm");
}
