// Fork handlers run in order, and can carry a mutex across.

#include "tests/posix/check.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void Prepare(void) {
  CHECK_OK(pthread_mutex_lock(&mutex));
  Note("l");
}

static void Resume(void) {
  CHECK_OK(pthread_mutex_unlock(&mutex));
  Note("u");
}

static void Mark(void) { Note("-"); }

int main(void) {
  CHECK_OK(pthread_atfork(Prepare, Resume, Resume));
  CHECK_OK(pthread_atfork(Mark, Mark, Mark));
  const pid_t child = fork();
  CHECK_STR(Trace(), "-lu-");
  CHECK_OK(pthread_mutex_trylock(&mutex));
  if (child == 0) _exit(0);
  CHECK_EQ(Reap(child), 0);
}
