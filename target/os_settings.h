// The [os], [[threads]] and [sim] sections of a target.

#ifndef RTSHIM_TARGET_OS_SETTINGS_H_
#define RTSHIM_TARGET_OS_SETTINGS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/time.h"

namespace rtshim {

// What the OS and the thread library take for each thing that they do. The
// parts add up: a semaphore that wakes a more urgent thread costs sem_post,
// futex_wake, wake_up and context_switch.
struct OsCosts {
  // Time for which a core runs no thread.
  Duration context_switch;   // From one thread to another.
  Duration idle_exit;        // From idle to a thread.
  Duration tick_catch_up;    // Extra, if the idle core has missed a tick.
  Duration migration;        // Extra, when the thread last ran elsewhere.
  Duration tick;             // One periodic tick on a busy core.
  Duration timer_interrupt;  // One high-resolution timer interrupt.
  Duration timer_signal;     // Extra, when that timer sends a signal.
  Duration further_timer;    // In place of that, right after another such.
  Duration deadline_block;   // Extra, when a SCHED_DEADLINE thread blocks.
  Duration wake_up;          // Making one thread ready.

  // Time that the calling thread spends.
  Duration system_call;   // Any call that enters the kernel and is not below.
  Duration clock_read;    // clock_gettime and its like.
  Duration sleep_enter;   // A sleep, up to the switch.
  Duration sleep_exit;    // A sleep, after the thread is back on a core.
  Duration futex_wait;    // A contended call, up to the switch.
  Duration futex_resume;  // A contended call, after the thread is back.
  Duration futex_wake;    // Entering the kernel to wake waiters.
  Duration inheritance;   // Extra, on each side of a contended PI mutex.
  Duration mutex_lock;    // Uncontended, like the rest of this group.
  Duration mutex_unlock;
  Duration rwlock_lock;
  Duration rwlock_unlock;
  Duration sem_wait;
  Duration sem_post;
  Duration cond_wait;
  Duration cond_signal;
  Duration barrier_wait;
  Duration yield;
  Duration signal_send;
  Duration signal_preemption;  // Extra, if the receiver preempts the sender.
  Duration signal_suspend;     // A wait for a signal, up to the switch.
  Duration signal_delivery;    // Up to a handler's first instruction.
  Duration signal_return;      // From a handler's last instruction.
  Duration signal_wait;        // Taking a signal with the sigwait family.
  Duration thread_create;
  Duration thread_start;  // In the new thread, before its start function.
  Duration thread_exit;
};

enum class SchedulerKind : uint8_t { kFixedPriority, kGlobalEdf, kPfair };
enum class QueueLayout : uint8_t { kGlobal, kPartitioned };

struct OsSettings {
  SchedulerKind scheduler = SchedulerKind::kFixedPriority;
  QueueLayout queues = QueueLayout::kGlobal;
  // Whether partitioned queues hand ready threads to idle cores.
  bool load_balancing = true;
  Duration round_robin_slice = Duration::Millis(100);
  // A turn of a default-policy thread while others wait for its core.
  Duration fair_slice = Duration::Millis(3);
  Duration pfair_quantum = Duration::Millis(1);
  // Zero: no tick, and slices end on their exact instant.
  Duration tick_period;
  // How late a default-policy thread's sleeps end.
  Duration timer_slack;
  // A default-policy thread that was kept off the cores this long gets one turn
  // above the real-time threads, like Linux's throttling. Zero: never.
  Duration starvation_limit = Duration::Millis(950);
  Duration starvation_turn = Duration::Millis(50);
  OsCosts costs;
};

enum class Policy : uint8_t { kOther, kFifo, kRoundRobin, kDeadline };

// Overrides what the program asks for, for the threads that match.
struct ThreadRule {
  std::string name;       // A shell pattern for the thread's name, or empty.
  std::string function;   // Likewise for its start function.
  std::optional<int> id;  // The thread's number in the report.
  std::optional<Policy> policy;
  std::optional<int> priority;
  std::optional<int> nice;
  std::vector<int> affinity;  // Core numbers; empty leaves it alone.
  std::optional<Duration> period;
  std::optional<Duration> budget;
  std::optional<Duration> deadline;
  double work_factor = 1;
};

// What code that rtshim-cc did not compile costs.
enum class UnannotatedCost : uint8_t { kHostTime, kNothing };

inline constexpr int kAutomaticHostThreads = 0;
inline constexpr int kMostHostThreads = 64;

struct SimSettings {
  int host_threads = 1;
  UnannotatedCost unannotated = UnannotatedCost::kHostTime;
  // Target cycles charged for one nanosecond of host CPU time.
  double cycles_per_host_ns = 8;
  // Zero selects ATGA. Otherwise the conventional model: a running thread can
  // be preempted only after each step of this length.
  Duration granularity;
  // Host time for which idle virtual time is held to real time while the
  // program waits for input from outside.
  Duration io_patience = Duration::Seconds(1);
  // CLOCK_REALTIME at the start, in seconds since 1970.
  int64_t start_date = 1'767'225'600;
  // Other than zero, seeds scheduling jitter: see osmodel/sched/jitter.h.
  int64_t seed = 0;
  Duration jitter = Duration::Micros(20);
};

}  // namespace rtshim

#endif  // RTSHIM_TARGET_OS_SETTINGS_H_
