// Turns what the OS model tells its observers into finished pieces of time.
//
// The worst jobs, the trace and the page are all made from these. Nothing here
// changes the model, so a run is the same whoever listens.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_SPAN_TRACKER_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_SPAN_TRACKER_H_

#include <cstdint>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include "osmodel/sched/dispatcher.h"

namespace rtshim::trace {

inline constexpr int kNoTask = -1;

// A stretch of time that one task spent in one state.
struct Span {
  Time begin;
  Time end;
  Duration work;     // Running: the part that no interrupt or switch took.
  WaitKey object{};  // Blocked: on what.
  int task = kNoTask;
  int waker = kNoTask;  // Blocked: the task that ended the wait, if one did.
  int16_t core = kNoCore;
  TaskState state = TaskState::kNew;
  WaitKind wait = WaitKind::kSleep;
};

class Listener {
 public:
  virtual ~Listener() = default;

  // A task's spans come in order, and each when it ends. None is empty.
  virtual void OnSpan(const Span& /*span*/) {}
  virtual void OnJob(const Task& /*task*/, const Job& /*job*/) {}
  virtual void OnInterrupt(CoreId /*core*/, std::string_view /*name*/,
                           Time /*start*/, Duration /*length*/) {}
  // `waker` is null if the latest interrupt of core `from` did it.
  virtual void OnWake(const Task& /*task*/, const Task* /*waker*/,
                      CoreId /*from*/) {}
  virtual void OnHold(const Task& /*task*/, WaitKey /*lock*/, Time /*since*/) {}
};

class SpanTracker final : public Observer, public LockObserver {
 public:
  explicit SpanTracker(Dispatcher& kernel);

  const Dispatcher& kernel() const { return kernel_; }
  void AddListener(Listener& listener) { listeners_.push_back(&listener); }

  // The span that `task` is in, as far as it has come.
  Span SpanSoFar(const Task& task) const;
  // The run is over: ends every span and hold.
  void Close();

  void StateChanged(const Task& task, TaskState before) override;
  void Waking(const Task& task, CoreId from) override;
  void Interrupted(CoreId core, std::string_view name, Time start,
                   Duration length) override;
  void JobFinished(const Task& task, const Job& job) override;
  void LockTaken(const Task& task, WaitKey lock) override;
  void LockReleased(const Task& task, WaitKey lock) override;

 private:
  void EndSpan(const Task& task);
  void BeginSpan(const Task& task);

  const Dispatcher& kernel_;
  std::vector<Listener*> listeners_;
  // By task. The `work` of each is the task's CPU time when it began.
  std::vector<Span> open_;
  // For each core: until when a wake-up from it is an interrupt's doing.
  std::vector<Time> in_handler_until_;
  // By task and lock. A recursive lock is there once for each time it is held.
  std::multimap<std::pair<int, WaitKey>, Time> holds_;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_SPAN_TRACKER_H_
