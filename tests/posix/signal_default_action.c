// An unhandled signal ends the process with that signal.

#include "tests/posix/check.h"

int main(void) {
  const int signals[] = {SIGTERM, SIGALRM, SIGABRT, SIGRTMIN};
  for (int i = 0; i < 4; ++i) {
    const pid_t child = fork();
    if (child == 0) {
      if (signals[i] == SIGABRT) {
        Handle(SIGABRT, DoNothing, 0);
        abort();
      }
      if (signals[i] == SIGALRM) {
        AlarmEvery(1);
      } else {
        raise(signals[i]);
      }
      SleepMs(kLongMs);
      _exit(0);
    }
    CHECK_EQ(Reap(child), -signals[i]);
  }
}
