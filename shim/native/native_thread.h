// One of the program's threads: the model's task, and what the host needs to
// run it.

#ifndef RTSHIM_SHIM_NATIVE_NATIVE_THREAD_H_
#define RTSHIM_SHIM_NATIVE_NATIVE_THREAD_H_

#include <signal.h>
#include <ucontext.h>

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/time.h"
#include "hal/core/core_set.h"
#include "osmodel/sched/task.h"
#include "shim/native/host/context.h"

namespace rtshim {

// The system call that a thread is in.
struct SystemCall {
  int64_t number = 0;
  std::array<int64_t, 6> arguments{};
  ucontext_t* trap = nullptr;  // Null if it came through a replaced function.
};

// The kind of wait that separates a thread's jobs.
enum class JobBoundary : uint8_t {
  kNone,
  kRelativeSleep,
  kAbsoluteSleep,
  kSignalWait,
  kFileWait,
  kMarked,  // By rtshim.h.
};

// What the program asked the scheduler for, and is told when it asks back. A
// rule of the target may give the task something else.
struct SchedulingRequest {
  SchedulingParameters parameters;
  CoreSet affinity;
  int linux_policy = 0;
  bool reset_on_fork = false;
};

// Whether a thread is in a loop that only waits for memory to change.
struct SpinState {
  int64_t subcycle_mark = 0;  // Thread::subcycles after its last round.
  uint64_t entry_mark = ~uint64_t{0};  // Thread::entries after its last round.
  int64_t round_subcycles = 0;
  uint64_t round_epoch = 0;  // Process::epoch when this round began.
  // It stays in the loop for as long as Process::epoch has this value.
  uint64_t settled_in_epoch = 0;
};

inline constexpr int kNoFlight = -1;

struct Thread : Task {
  int tid = 0;
  const void* start_function = nullptr;
  const void* next_start_function = nullptr;  // Of the thread it is creating.
  bool named = false;  // By the program, as opposed to inherited.
  SchedulingRequest request;
  Duration timer_slack;

  host::Context context;
  uintptr_t fs_base = 0;  // Also its pthread_t.
  uintptr_t stack_bottom = 0;
  uint32_t* clear_tid = nullptr;
  void* robust_list = nullptr;
  std::array<greg_t, NGREG> birth_registers{};
  SystemCall call;

  int64_t subcycles = 0;  // Of annotated code.
  int64_t instructions = 0;
  Duration last_annotated;  // The delay of its latest stretch.
  Duration last_extra;      // What was charged along with that.
  Duration prepaid;         // Of the running stretch, while it was a flight.
  int flight = kNoFlight;
  // Its latest stretch, which the next one may go on with (see Meter::Start).
  uint64_t last_stretch = 0;
  int64_t unspent = 0;
  Time planned_end;
  // Those that ran after it the last time.
  Thread* successor = nullptr;
  int64_t instruction_parts = 0;  // Less than one, and not counted yet.
  int64_t subcycle_credit = 0;
  uint32_t subcycle_carry = 0;
  uint64_t entries = 0;  // Into the runtime, by a call.
  SpinState spin;
  Time last_poll = Time::Never();
  int idle_polls = 0;

  stack_t alternate_stack{
      .ss_sp = nullptr, .ss_flags = SS_DISABLE, .ss_size = 0};
  // The mask to go back to, while a call such as sigsuspend has replaced it.
  std::optional<SignalSet> suspended_mask;
  bool cancel_requested = false;
  bool cancel_disabled = false;
  bool in_cancellable_wait = false;
  void (*once_routine)() = nullptr;

  JobBoundary job_boundary = JobBoundary::kNone;
  Time clock_read_at;
  uint64_t clock_read_entry = ~uint64_t{0};
  Time relative_release = Time::Never();
  Duration relative_gap;
  std::vector<std::pair<std::string, Time>> open_regions;
};

inline Thread& AsThread(Task& task) { return static_cast<Thread&>(task); }
inline const Thread& AsThread(const Task& task) {
  return static_cast<const Thread&>(task);
}

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_NATIVE_THREAD_H_
