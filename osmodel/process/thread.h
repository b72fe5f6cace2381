// A thread of a process.

#ifndef RTSHIM_OSMODEL_PROCESS_THREAD_H_
#define RTSHIM_OSMODEL_PROCESS_THREAD_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "osmodel/jobs/pacing.h"
#include "osmodel/sched/task.h"
#include "osmodel/signals/signal_queue.h"

namespace rtshim {

inline constexpr size_t kLongestThreadName = 15;

// The numbers by which a program names the policies.
enum class LinuxPolicy : uint32_t {
  kOther = 0,
  kFifo = 1,
  kRoundRobin = 2,
  kBatch = 3,
  kIdle = 5,
  kDeadline = 6,
};

// What the program asked the scheduler for, and is told when it asks back. A
// rule of the target may give the task something else.
struct SchedulingRequest {
  // What a new thread or process gets of it.
  SchedulingRequest Inherited() const {
    if (!reset_on_fork) return *this;
    SchedulingRequest reset{.parameters = {}, .affinity = affinity};
    reset.parameters.nice = std::max(parameters.nice, 0);
    return reset;
  }

  SchedulingParameters parameters;
  CoreSet affinity;
  LinuxPolicy linux_policy = LinuxPolicy::kOther;
  bool reset_on_fork = false;
};

// A lock that a thread holds, while the run follows events.
struct CriticalSection {
  WaitKey lock;
  PlaceId place;  // Where it took it; 0 once it has waited for a condition.
  Time since;
};

struct Thread : Task {
  bool is_alive() const { return state != TaskState::kExited; }
  bool is_cancelled() const { return cancel_requested && !cancel_disabled; }

  int tid = 0;
  bool cancel_requested = false;
  bool cancel_disabled = false;
  bool in_cancellable_wait = false;
  bool in_libc_semaphore = false;
  bool named = false;  // By the program, as opposed to inherited.
  uint64_t calls = 0;  // That it has made into the model.
  Time last_poll = Time::Never();
  int idle_polls = 0;
  Duration timer_slack;

  SchedulingRequest request;

  std::unique_ptr<Pacing> pacing;  // Made when it is first needed.
  std::vector<CriticalSection> sections;
  WaitKey last_unlocked;
  // The periodic signal whose handler it is in, and that signal's release.
  // Signal 0 is for a thread that is a timer's callback.
  std::optional<std::pair<int, Round>> handled_timer;
  // The expiry for which libc is about to have it start a thread.
  std::optional<Round> timer_callback;
  int64_t waits_at_handler =
      0;                      // Its count of waits at the latest such handler.
  bool was_declared = false;  // It has asked for SCHED_DEADLINE.

  Address start_function = 0;
  Address clear_tid = 0;  // The word that is cleared when it exits.
  Address robust_list = 0;

  SignalSet blocked_signals = 0;
  SignalSet awaited_signals = 0;
  // The mask to go back to, while a call such as sigsuspend has replaced it.
  std::optional<SignalSet> suspended_mask;
  SignalQueue signals;
  AlternateStack alternate_stack;
};

// `task` must not be one of the kernel's.
inline Thread& AsThread(Task& task) { return static_cast<Thread&>(task); }
inline const Thread& AsThread(const Task& task) {
  return static_cast<const Thread&>(task);
}

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_THREAD_H_
