// Never ends by itself: it spins, ticks or pauses, as its argument says. With a
// second argument, SIGINT makes it exit with 3.

#include "tests/posix/check.h"

static void Leave(int signo) { _exit(3); }

int main(int argc, char** argv) {
  CHECK_GE(argc, 2);
  if (argc > 2) Handle(SIGINT, Leave, 0);
  puts("ready");
  fflush(stdout);
  if (strcmp(argv[1], "spin") == 0)
    for (;;);
  if (strcmp(argv[1], "pause") == 0) pause();
  for (int tick = 1;; ++tick) {
    SleepMs(1000);
    if (tick < 100) printf("tick %d\n", tick);
  }
}
