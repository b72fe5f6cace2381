// busy ROUNDS [signal|uio]: computes, and meanwhile hears the first interrupt
// by SIGRTMIN, in an urgent thread that reads its file, or not at all.

#define _GNU_SOURCE
#include "../../apps/common/devices.h"
#include "../../apps/tasksets/work.h"

static volatile sig_atomic_t heard;

static void Hear(int signal) { heard += signal != 0; }

static void* Listen(void* unused) {
  SetPriority(SCHED_FIFO, 10);
  for (const int uio = OpenDevice("/dev/uio0");;)
    Hear((int)AwaitInterrupt(uio));
  return unused;
}

int main(int argc, char** argv) {
  const char* way = argc > 2 ? argv[2] : "";
  if (strcmp(way, "signal") == 0) (void)signal(SIGRTMIN, Hear);
  if (strcmp(way, "uio") == 0) StartThread(Listen, NULL);
  struct Workspace space = {.random = 1};
  for (int round = atoi(argv[1]); round > 0; --round) {
    Work(&space, round % kKernelCount, 1000000);
  }
  printf("%08x after %d interrupts\n", space.result, heard);
  return 0;
}
