// Measures what the OS takes for each thing that it does, and prints the [os]
// and [os.costs] sections of a target. Run it as root on a quiet board.

#include "measure.h"
// After measure.h, which asks for the GNU extensions.
#include <math.h>
#include <stdbool.h>
#include <sys/mman.h>
#include <sys/prctl.h>

static const char kUsage[] =
    "usage: oscosts [--clock-mhz MHZ] [migration]\n"
    "With the core's clock, costs are printed in cycles and follow cpu.clock.\n"
    "With 'migration', only that is measured.\n";

static void PrintCost(const char* key, double nanoseconds, double megahertz) {
  if (isnan(nanoseconds)) {
    printf("# %s cannot be measured here\n", key);
  } else if (megahertz > 0) {
    printf("%s = \"%.0f cycles\"\n", key, nanoseconds * megahertz / 1000);
  } else {
    printf("%s = \"%.0f ns\"\n", key, nanoseconds);
  }
}

int main(int argc, char** argv) {
  double megahertz = 0;
  bool only_migration = false;
  for (int i = 1; i < argc; ++i) {
    if (strcmp(argv[i], "migration") == 0) {
      only_migration = true;
    } else if (strcmp(argv[i], "--clock-mhz") != 0 || ++i == argc ||
               (megahertz = strtod(argv[i], NULL)) <= 0) {
      fputs(kUsage, stderr);
      return 2;
    }
  }
  const int slack = prctl(PR_GET_TIMERSLACK);
  mlockall(MCL_CURRENT | MCL_FUTURE);
  Pin(pthread_self(), 0);
  SetPriority(SCHED_RR, kMiddle);
  struct timespec slice;
  Check(sched_rr_get_interval(0, &slice), "sched_rr_get_interval");
  SetPriority(SCHED_FIFO, kMiddle);

  struct Costs costs = {0};
  MeasureMigration(&costs);
  if (only_migration) {
    PrintCost("migration", costs.migration, megahertz);
    return 0;
  }
  MeasureCalls(&costs);
  MeasureTick(&costs);
  MeasureSleeps(&costs);
  MeasureHandovers(&costs);
  MeasureTimerSignal(&costs);
  MeasureThreads(&costs);

  printf("[os]\ntick_period = \"%.0f us\"\n", costs.tick_period / 1000);
  printf("round_robin_slice = \"%ld us\"\n",
         slice.tv_sec * 1000000 + slice.tv_nsec / 1000);
  printf("timer_slack = \"%d ns\"\n\n[os.costs]\n", slack);
#define PRINT(key) PrintCost(#key, costs.key, megahertz);
  FOR_EACH_COST(PRINT)
  return 0;
}
