// Each thread has its own kernel id, by which other calls can name it.

#include <sys/syscall.h>

#include "tests/posix/check.h"

static sem_t started;
static pid_t tid;

static void* Run(void* arg) {
  tid = gettid();
  CHECK_EQ(syscall(SYS_gettid), tid);
  sem_post(&started);
  CHECK_EQ(Take(SIGUSR1).si_pid, getpid());
  CHECK_EQ(sched_getscheduler(0), SCHED_BATCH);
  return NULL;
}

int main(void) {
  sem_init(&started, 0, 0);
  Mask(SIG_BLOCK, SIGUSR1);
  CHECK_EQ(gettid(), getpid());
  const pthread_t thread = Spawn(Run, NULL);
  sem_wait(&started);
  CHECK(tid != getpid());
  CHECK_OK(sched_setscheduler(tid, SCHED_BATCH, &(struct sched_param){0}));
  CHECK_EQ(sched_getscheduler(0), SCHED_OTHER);
  CHECK_OK(tgkill(getpid(), tid, SIGUSR1));
  Join(thread);
}
