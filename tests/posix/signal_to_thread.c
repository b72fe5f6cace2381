// A handler runs in the thread it was sent to, whose mutex wait then goes on.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static sem_t step;
static __thread const char* name = "m";

static void Handler(int signo, siginfo_t* info, void* context) {
  CHECK_EQ(info->si_code, SI_TKILL);
  Note(name);
  sem_post(&step);
}

static void* Run(void* arg) {
  name = "t";
  sem_post(&step);
  CHECK_OK(pthread_mutex_lock(&mutex));
  Note("l");
  return NULL;
}

int main(void) {
  sem_init(&step, 0, 0);
  HandleWithInfo(SIGUSR1, Handler, 0);
  pthread_mutex_lock(&mutex);
  const pthread_t thread = Spawn(Run, NULL);
  sem_wait(&step);
  SleepMs(1);
  CHECK_OK(pthread_kill(thread, SIGUSR1));
  sem_wait(&step);
  SleepMs(1);
  Note("u");
  pthread_mutex_unlock(&mutex);
  Join(thread);
  CHECK_STR(Trace(), "tul");
}
