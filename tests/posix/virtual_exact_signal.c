// A handler interrupts a spin on its timer's instant, give or take its own
// code.

#include "tests/posix/check.h"

static volatile int64_t handled_at;

static void Handler(int signo) { handled_at = Now(); }

int main(void) {
  Handle(SIGUSR1, Handler, 0);
  const struct itimerspec spec = {.it_value = Timespec(Now() + 1234567)};
  CHECK_OK(timer_settime(SignalTimer(CLOCK_MONOTONIC, SIGUSR1, 0),
                         TIMER_ABSTIME, &spec, NULL));
  while (handled_at == 0);
  CHECK_RANGE(handled_at - Nanos(spec.it_value), 0, 100);
}
