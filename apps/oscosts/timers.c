// What timers cost. A thread that does nothing but read the clock sees every
// interrupt and preemption as a gap between two readings.

#include "measure.h"
// After measure.h, which asks for the GNU extensions.
#include <math.h>
#include <stdbool.h>

// Releases meet the ticks in every phase, and leave time for all to settle.
static const int64_t kPeriod = 431 * MICROSECOND + 7;

struct Gap {
  int64_t start, length;
};

// Spins until the first gap that ends after `time`, or until `limit`, when the
// length is zero. `step` is what one turn of the loop takes.
static struct Gap FindGap(int64_t time, int64_t limit, int64_t step) {
  for (int64_t before = Now(); before < limit;) {
    const int64_t after = Now();
    if (after > time && after - before > 2 * step + 100) {
      return (struct Gap){before, after - before - step};
    }
    before = after;
  }
  return (struct Gap){limit, 0};
}

static int64_t SpinStep(void) {
  struct Samples none = {0};
  Add(&none, 0);
  return (int64_t)-TypicalSpan(&none);
}

void MeasureTick(struct Costs* costs) {
  static struct Samples distances, lengths;
  const int64_t step = SpinStep();
  // Short enough to escape Linux's throttling of real-time threads.
  const int64_t end = Now() + 300 * MILLISECOND;
  struct Gap last = FindGap(0, end, step);
  for (struct Gap gap; (gap = FindGap(0, end, step)).length > 0; last = gap) {
    Add(&distances, gap.start - last.start);
    Add(&lengths, gap.length);
  }
  SleepUntil(end + 300 * MILLISECOND);
  if (lengths.count == 0) return;
  const int64_t hertz = (int64_t)(SECOND / Typical(&distances) / 10 + 0.5) * 10;
  costs->tick_period = hertz > 0 ? (double)SECOND / (double)hertz : 0;
  costs->tick = Typical(&lengths);
}

// One experiment: sleepers that are released together, kRounds times.
struct Experiment {
  int sleepers;
  int priority;   // Theirs; or zero for SCHED_DEADLINE.
  bool by_timer;  // A POSIX timer's signal, rather than a sleep.
  bool idle;      // Whether the core has nothing else to do.
  // If given, the period grows by half of this, and only the sleeps that span
  // one of its multiples count.
  int64_t tick;

  int64_t first;
  bool refused;
  struct Samples latency;  // From the release to the sleeper's first reading.
  struct Samples stolen;   // From the main thread.
};

static void* Sleep(void* argument) {
  struct Experiment* experiment = argument;
  if (experiment->priority == 0) {
    // Linux admits only a thread that may run anywhere.
    Unpin();
    experiment->refused = SetDeadline(kPeriod / 2, kPeriod, kPeriod) != 0;
    if (experiment->refused) return NULL;
  }
  const sigset_t signal = BlockSignal(SIGRTMIN);
  timer_t timer = NULL;
  if (experiment->by_timer) {
    timer = StartTimer(SIGRTMIN, experiment->first, kPeriod);
  }
  const int64_t tick = experiment->tick;
  const int64_t period = kPeriod + tick / 2;
  for (int round = 0; round < kRounds; ++round) {
    const int64_t release = experiment->first + round * period;
    if (experiment->by_timer) {
      sigwaitinfo(&signal, NULL);
    } else {
      SleepUntil(release);
    }
    const int64_t latency = Now() - release;
    if (tick == 0 || release % tick < period)
      Add(&experiment->latency, latency);
  }
  if (experiment->by_timer) timer_delete(timer);
  return NULL;
}

struct Result {
  double latency, stolen;
};

static struct Result Run(struct Experiment experiment) {
  const int64_t step = SpinStep();
  pthread_t sleepers[2];
  experiment.first = Now() + 20 * MILLISECOND;
  for (int i = 0; i < experiment.sleepers; ++i) {
    const int priority = experiment.priority > 0 ? experiment.priority : kHigh;
    sleepers[i] = StartPartner(priority, Sleep, &experiment);
  }
  for (int round = 0; round < kRounds && !experiment.idle; ++round) {
    const int64_t release = experiment.first + round * kPeriod;
    SleepUntil(release - 100 * MICROSECOND);
    Add(&experiment.stolen,
        FindGap(release, release + 100 * MICROSECOND, step).length);
  }
  for (int i = 0; i < experiment.sleepers; ++i) pthread_join(sleepers[i], NULL);
  if (experiment.refused) return (struct Result){NAN, NAN};
  return (struct Result){Typical(&experiment.latency),
                         Typical(&experiment.stolen)};
}

#define RUN(...) Run((struct Experiment){__VA_ARGS__})

void MeasureSleeps(struct Costs* costs) {
  const double one = RUN(.sleepers = 1, .priority = kLow).stolen;
  const double two = RUN(.sleepers = 2, .priority = kLow).stolen;
  const struct Result busy = RUN(.sleepers = 1, .priority = kHigh);
  const struct Result idle =
      RUN(.sleepers = 1, .priority = kHigh, .idle = true);
  costs->wake_up = Rest(two - one);
  costs->timer_interrupt = Rest(one - costs->wake_up);
  costs->sleep_exit = Rest(busy.latency - one - costs->context_switch);
  costs->sleep_enter = Rest(busy.stolen - busy.latency - costs->clock_read -
                            costs->context_switch);
  costs->idle_exit = Rest(idle.latency - one - costs->sleep_exit);
  const struct Result late = RUN(.sleepers = 1, .priority = kHigh, .idle = true,
                                 .tick = (int64_t)costs->tick_period);
  costs->tick_catch_up = Rest(late.latency - idle.latency);

  // With a second core the thread would move there, and no gap would show.
  costs->deadline_block = NAN;
  if (sysconf(_SC_NPROCESSORS_ONLN) > 1) return;
  const double deadline = RUN(.sleepers = 1).stolen;
  if (!isnan(deadline)) costs->deadline_block = Rest(deadline - busy.stolen);
}

void MeasureTimerSignal(struct Costs* costs) {
  const struct Result timer =
      RUN(.sleepers = 1, .priority = kHigh, .by_timer = true, .idle = true);
  costs->timer_signal =
      Rest(timer.latency - costs->timer_interrupt - costs->wake_up -
           costs->idle_exit - costs->signal_wait);
  const double one =
      RUN(.sleepers = 1, .priority = kLow, .by_timer = true).stolen;
  const double two =
      RUN(.sleepers = 2, .priority = kLow, .by_timer = true).stolen;
  costs->further_timer = Rest(two - one - costs->wake_up);
}
