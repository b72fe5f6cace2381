// Real-time signals queue with their values, lowest number first.

#include "tests/posix/check.h"

int main(void) {
  sigset_t set = SetOf(SIGRTMIN);
  sigaddset(&set, SIGRTMIN + 1);
  sigprocmask(SIG_BLOCK, &set, NULL);
  for (int i = 0; i < 6; ++i)
    CHECK_OK(sigqueue(getpid(), SIGRTMIN + 1 - i % 2,
                      (union sigval){.sival_int = i}));
  const int expected[] = {1, 3, 5, 0, 2, 4};
  for (int i = 0; i < 6; ++i) {
    siginfo_t info;
    CHECK_EQ(sigwaitinfo(&set, &info), SIGRTMIN + i / 3);
    CHECK_EQ(info.si_code, SI_QUEUE);
    CHECK_EQ(info.si_value.sival_int, expected[i]);
  }
}
