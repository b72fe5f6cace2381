// What the scheduler gives cores to: a thread of a process, or of the kernel.

#ifndef RTSHIM_OSMODEL_SCHED_TASK_H_
#define RTSHIM_OSMODEL_SCHED_TASK_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "hal/core/core_set.h"
#include "hal/engine/event_queue.h"
#include "osmodel/jobs/jobs.h"

namespace rtshim {

struct ReadyQueue;
struct Task;
struct WaitQueue;

enum class TaskState : uint8_t {
  kNew,
  kReady,
  kRunning,
  kBlocked,
  kThrottled,  // Held back by its policy.
  kExited,
};

enum class WakeReason : uint8_t { kWoken, kTimedOut, kInterrupted };

enum class WaitKind : uint8_t {
  kSleep,
  kMutex,
  kReadWriteLock,
  kCondition,
  kSemaphore,
  kBarrier,
  kJoin,
  kFutex,
  kSignal,
  kInputOutput,
};

inline bool IsLock(WaitKind wait) {
  return wait == WaitKind::kMutex || wait == WaitKind::kReadWriteLock;
}

// When a wait gives up.
struct Timeout {
  Time time = Time::Never();
  // Whether it is a date, which moves when the calendar clock is set.
  bool on_calendar = false;
  bool is_relative = false;  // The program gave a length, and no instant.
};

struct Wait {
  WaitKind kind = WaitKind::kSleep;
  WaitQueue* queue = nullptr;
  Timeout timeout{};
  uint32_t channels = ~0U;  // A wake-up must name one of these bits.
};

struct TaskStatistics {
  Duration cpu_time;
  Duration memory_stall;  // The part of it that caches and the bus took.
  Duration ready_time;    // Without a core although it could run, or throttled.
  Duration blocked_time;
  Duration waited_for_others;  // The part of it that is no sleep or lock.
  Duration
      host_time;  // The part of its CPU time that was measured on the host.
  int64_t instructions = 0;
  int64_t waits = 0;
  int64_t preemptions = 0;
  int64_t migrations = 0;
};

// Ends a task's timed wait or its throttling.
class TaskAlarm final : public Event {
 public:
  class Listener {
   public:
    virtual void AlarmFired(Task& task) = 0;

   protected:
    ~Listener() = default;
  };

  void Attach(Listener& listener, Task& task) {
    listener_ = &listener;
    task_ = &task;
  }

 private:
  void Fire() override { listener_->AlarmFired(*task_); }

  Listener* listener_ = nullptr;
  Task* task_ = nullptr;
};

// What a thread of the kernel does instead of running the program's code.
class KernelWork {
 public:
  virtual ~KernelWork() = default;
  // The task has paid. It must now be charged again, or blocked.
  virtual void Done() = 0;
};

// The owner sets the first group before Dispatcher::Start(). After that, every
// change goes through the dispatcher.
struct Task {
  std::string name;
  SchedulingParameters parameters;
  CoreSet affinity;

  int id = 0;  // In order of creation, from 0.
  TaskState state = TaskState::kNew;
  Time state_since;
  TaskStatistics statistics;
  Jobs jobs;

  // Delay that the task has run ahead by, and has to spend on a core.
  Duration owed;
  // Whether a signal may cut into `owed`.
  bool owes_user_code = false;
  // A signal or a cancellation waits for the task.
  bool interrupted = false;
  KernelWork* work = nullptr;  // Only a thread of the kernel has this.

  std::unique_ptr<SchedulingPolicy> policy;
  Rank rank;              // The policy's, or a better one that is lent to it.
  uint64_t arrival = 0;   // Orders equal ranks.
  CoreId core = kNoCore;  // Where it runs, or last ran.
  CoreId home = kNoCore;  // Its queue, where queues are partitioned.
  Time runnable_at;       // The end of the interrupt or call that woke it.
  Duration rescue_left;   // Of a turn given against starvation.
  ReadyQueue* ready_queue = nullptr;
  int heap_index = kNotInHeap;  // In its ready queue or its wait queue.

  Wait wait;
  WakeReason wake_reason = WakeReason::kWoken;
  TaskAlarm alarm;
  Time woken_at;                         // Or started.
  Time release_on_wake = Time::Never();  // Of the job that its time-out begins.
  int locks_held = 0;

  std::vector<WaitQueue*> owned;  // The contended locks that it holds.
  std::vector<int> ceilings;      // Of the priority-ceiling locks it holds.
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SCHED_TASK_H_
