// A thread of a process.

#ifndef RTSHIM_OSMODEL_PROCESS_THREAD_H_
#define RTSHIM_OSMODEL_PROCESS_THREAD_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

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

// The kind of wait that separates a thread's jobs. A later one is better
// evidence, and overrules the earlier ones.
enum class JobBoundary : uint8_t {
  kNone,
  kRelativeSleep,
  kAbsoluteSleep,
  kSignalWait,
  kFileWait,
  kMarked,  // By rtshim.h.
};

// What job_boundaries.h has seen of a thread.
struct JobPattern {
  JobBoundary boundary = JobBoundary::kNone;
  Time clock_read_at;
  uint64_t clock_read_call = ~uint64_t{0};  // Thread::calls at that reading.
  Time relative_release = Time::Never();
  Duration relative_gap;
};

struct Thread : Task {
  bool is_alive() const { return state != TaskState::kExited; }
  bool is_cancelled() const { return cancel_requested && !cancel_disabled; }

  int tid = 0;
  bool cancel_requested = false;
  bool cancel_disabled = false;
  bool in_cancellable_wait = false;
  bool named = false;  // By the program, as opposed to inherited.
  uint64_t calls = 0;  // That it has made into the model.
  Time last_poll = Time::Never();
  int idle_polls = 0;
  Duration timer_slack;
  JobPattern job_pattern;
  SchedulingRequest request;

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
