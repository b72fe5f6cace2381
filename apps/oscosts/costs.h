// What the benchmark finds out, and the steps in which it does.
//
// Only whole paths can be timed, such as from a post to the return of the wait.
// Each step times some, and takes off the costs that earlier steps have found.
// So the parts add up to the measured paths in the way that rtshim adds them.

#ifndef RTSHIM_APPS_OSCOSTS_COSTS_H_
#define RTSHIM_APPS_OSCOSTS_COSTS_H_

// The keys of a target's [os.costs].
#define FOR_EACH_COST(X) \
  X(context_switch)      \
  X(idle_exit)           \
  X(tick_catch_up)       \
  X(migration)           \
  X(tick)                \
  X(timer_interrupt)     \
  X(timer_signal)        \
  X(further_timer)       \
  X(wake_up)             \
  X(deadline_block)      \
  X(system_call)         \
  X(clock_read)          \
  X(sleep_enter)         \
  X(sleep_exit)          \
  X(futex_wait)          \
  X(futex_resume)        \
  X(futex_wake)          \
  X(inheritance)         \
  X(mutex_lock)          \
  X(mutex_unlock)        \
  X(rwlock_lock)         \
  X(rwlock_unlock)       \
  X(sem_wait)            \
  X(sem_post)            \
  X(cond_wait)           \
  X(cond_signal)         \
  X(barrier_wait)        \
  X(yield)               \
  X(signal_send)         \
  X(signal_preemption)   \
  X(signal_suspend)      \
  X(signal_delivery)     \
  X(signal_return)       \
  X(signal_wait)         \
  X(thread_create)       \
  X(thread_start)        \
  X(thread_exit)

// In nanoseconds. NAN where this machine cannot measure it.
struct Costs {
#define DECLARE(key) double key;
  FOR_EACH_COST(DECLARE)
#undef DECLARE
  double tick_period;
};

// In this order.
void MeasureCalls(struct Costs* costs);
void MeasureTick(struct Costs* costs);
void MeasureSleeps(struct Costs* costs);
void MeasureHandovers(struct Costs* costs);
void MeasureTimerSignal(struct Costs* costs);
void MeasureThreads(struct Costs* costs);
// Needs none of the others.
void MeasureMigration(struct Costs* costs);

#endif  // RTSHIM_APPS_OSCOSTS_COSTS_H_
