#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

Field Cost(const char* key, Duration& cost, const char* help) {
  return {key, cost, TimeSpan(Duration(), Duration::Seconds(1)), help};
}

Table CostsTable(Target& target) {
  OsCosts& costs = target.os.costs;
  return {{
      Cost("context_switch", costs.context_switch,
           "A core goes from one thread to another."),
      Cost("idle_exit", costs.idle_exit, "A core goes from idle to a thread."),
      Cost("tick_catch_up", costs.tick_catch_up,
           "Extra, when the idle core has missed a tick."),
      Cost("migration", costs.migration,
           "Extra, when the thread last ran on another core."),
      Cost("tick", costs.tick, "One periodic tick on a busy core."),
      Cost("timer_interrupt", costs.timer_interrupt,
           "One high-resolution timer interrupt."),
      Cost("timer_signal", costs.timer_signal,
           "Extra, when that timer sends a signal."),
      Cost("further_timer", costs.further_timer,
           "In place of that, for a timer that expires while its core is still "
           "sending another one's signal."),
      Cost("deadline_block", costs.deadline_block,
           "Extra, when a `SCHED_DEADLINE` thread blocks."),
      Cost("wake_up", costs.wake_up, "Making one thread ready."),
      Cost("system_call", costs.system_call,
           "Any call that enters the kernel and has no key here."),
      Cost("clock_read", costs.clock_read, "`clock_gettime` and its like."),
      Cost("sleep_enter", costs.sleep_enter, "A sleep, up to the switch."),
      Cost("sleep_exit", costs.sleep_exit,
           "A sleep, after the thread is back on a core."),
      Cost("futex_wait", costs.futex_wait,
           "A contended call, up to the switch."),
      Cost("futex_resume", costs.futex_resume,
           "A contended call, after the thread is back."),
      Cost("futex_wake", costs.futex_wake,
           "Entering the kernel to wake waiters."),
      Cost("inheritance", costs.inheritance,
           "Extra, on each side of a contended priority-inheritance mutex."),
      Cost("mutex_lock", costs.mutex_lock, "Locking a free mutex."),
      Cost("mutex_unlock", costs.mutex_unlock,
           "Unlocking a mutex that nobody waits for."),
      Cost("rwlock_lock", costs.rwlock_lock, "Locking a free read-write lock."),
      Cost("rwlock_unlock", costs.rwlock_unlock,
           "Unlocking a read-write lock that nobody waits for."),
      Cost("sem_wait", costs.sem_wait,
           "Taking a semaphore that is above zero."),
      Cost("sem_post", costs.sem_post,
           "Posting a semaphore that nobody waits for."),
      Cost("cond_wait", costs.cond_wait,
           "Waiting on a condition, apart from blocking."),
      Cost("cond_signal", costs.cond_signal,
           "Signalling a condition that nobody waits on."),
      Cost("barrier_wait", costs.barrier_wait,
           "Arriving at a barrier, apart from blocking."),
      Cost("yield", costs.yield, "`sched_yield`, up to the switch."),
      Cost("signal_send", costs.signal_send, "Sending a signal."),
      Cost("signal_preemption", costs.signal_preemption,
           "Extra, when the receiver preempts the sender."),
      Cost("signal_suspend", costs.signal_suspend,
           "A wait for a signal, up to the switch."),
      Cost("signal_delivery", costs.signal_delivery,
           "Up to a handler's first instruction."),
      Cost("signal_return", costs.signal_return,
           "From a handler's last instruction."),
      Cost("signal_wait", costs.signal_wait,
           "Taking a signal with the `sigwait` family."),
      Cost("thread_create", costs.thread_create,
           "`pthread_create`, in the caller."),
      Cost("thread_start", costs.thread_start,
           "In the new thread, before its start function."),
      Cost("thread_exit", costs.thread_exit,
           "In a thread, after its start function."),
  }};
}

}  // namespace

Section OsCostsSection(Target& target) {
  return SingleSection(
      "os.costs",
      "What the OS and the thread library take for each thing that they do. "
      "The parts add up: a semaphore that wakes a more urgent thread costs "
      "`sem_post`, `futex_wake`, `wake_up` and `context_switch`.",
      target, CostsTable);
}

}  // namespace rtshim::schema
