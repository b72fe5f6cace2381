// tasks NAME:COST:PERIOD...: periodic threads on one grid, the most urgent
// first. Costs are in thousands of cycles, and periods in microseconds. It runs
// until it is stopped. With $SKIP, a late thread skips the releases that it has
// missed. With $SYNC, each job waits for the disk.

#define _GNU_SOURCE
#include <rtshim/rtshim.h>
#include <string.h>
#include <unistd.h>

#include "apps/common/realtime.h"

static int64_t epoch;
static char** words;
static int skips, syncs;

static void* Loop(void* place) {
  char* word = *(char**)place;
  SetPriority(SCHED_FIFO, 80 - (int)((char**)place - words));
  pthread_setname_np(pthread_self(), strsep(&word, ":"));
  const int64_t cycles = 1000 * atol(strsep(&word, ":"));
  const int64_t period = MICROSECOND * atol(word);
  for (int64_t next = epoch;;) {
    SleepUntil(next);
    rtshim_consume_cycles(cycles);
    if (syncs) fsync(STDOUT_FILENO);
    do {
      next += period;
    } while (skips && next < Now());
  }
}

int main(int argc, char** argv) {
  words = argv;
  skips = getenv("SKIP") != NULL;
  syncs = getenv("SYNC") != NULL;
  epoch = Now() + 100 * MILLISECOND;
  while (--argc > 0) StartThread(Loop, &argv[argc]);
  pthread_exit(NULL);
}
