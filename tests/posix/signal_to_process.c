// A signal for the process goes to a thread that does not block it.

#include "tests/posix/check.h"

static __thread volatile sig_atomic_t handled;

static void Handler(int signo, siginfo_t* info, void* context) {
  CHECK_EQ(info->si_code, SI_USER);
  CHECK_EQ(info->si_pid, getpid());
  CHECK_EQ(info->si_uid, getuid());
  handled = 1;
}

static void* Run(void* arg) {
  Mask(SIG_UNBLOCK, SIGUSR1);
  while (!handled) SleepMs(1);
  return NULL;
}

int main(void) {
  HandleWithInfo(SIGUSR1, Handler, 0);
  Mask(SIG_BLOCK, SIGUSR1);
  const pthread_t thread = Spawn(Run, NULL);
  SleepMs(2);
  CHECK_OK(kill(getpid(), SIGUSR1));
  Join(thread);
  // With no taker it waits for the first thread to unblock it.
  CHECK_OK(kill(getpid(), SIGUSR1));
  Join(Spawn(Run, NULL));
  CHECK(!handled);
}
