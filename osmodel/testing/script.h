// Runs threads that are written as C++ functions on the OS model, for tests of
// the calls that wait.
//
// Each is a host thread, and only one of them or the driver runs at a time.

#ifndef RTSHIM_OSMODEL_TESTING_SCRIPT_H_
#define RTSHIM_OSMODEL_TESTING_SCRIPT_H_

#include <absl/functional/function_ref.h>

#include <deque>
#include <functional>
#include <semaphore>
#include <thread>
#include <utility>
#include <vector>

#include "osmodel/process/caller.h"
#include "osmodel/sync/wait_limit.h"
#include "osmodel/testing/bench.h"

namespace rtshim {

// A thread of the script. Its calls into the model are instant.
class Actor final : public Caller {
 public:
  using Body = std::function<void(Actor&)>;

  Actor(Bench& bench, Thread& thread, Body body);
  ~Actor() override;

  // Computes for `length`, open to preemptions and to signals.
  void Work(Duration length);
  void SleepUntil(Time time);
  // The driver's side: lets it run until it next waits.
  void Resume();

  void AwaitTurn() override;
  void CallHandler(HandlerCall& call) override;

  PlaceId CallPlace() override { return place; }
  std::optional<Rehearsal> Rehearse() override {
    if (next_rehearsals.empty()) return rehearsal;
    const Rehearsal next = next_rehearsals.front();
    next_rehearsals.erase(next_rehearsals.begin());
    return next;
  }
  void EndRehearsal(const Rehearsal& /*outcome*/) override {}

  PlaceId place = 100;  // From which it makes its calls.
  Rehearsal rehearsal{Rehearsal::Outcome::kGoesOn};  // The outcome of each,
  std::vector<Rehearsal> next_rehearsals;            // after these.
  // The signals whose handlers it has run, each with the mask during that.
  std::vector<std::pair<Signal, SignalSet>> handled;
  bool cancelled = false;
  std::vector<const Task*> deadlock;

 private:
  struct Unwinding {};

  void Unwind() override;
  WakeReason SuspendUntil(absl::FunctionRef<bool()> is_over, Partner partner,
                          const Wait& wait) override;
  void EndInDeadlock(const std::vector<const Task*>& cycle) override;
  void Live(const Body& body);

  std::binary_semaphore go_{0};
  std::binary_semaphore paused_{0};
  bool dismissed_ = false;
  std::thread host_thread_;
};

class Script : public Bench {
 public:
  using Bench::Bench;

  // The thread starts on `body` at `start`. Priorities are as for Start().
  Actor& Add(int priority, Time start, Actor::Body body);
  // Until nothing more can happen, or for a second.
  void Run();

  // A value in the process's memory, at an address of its own.
  template <typename T>
  Waitable<T> Place(T& value) {
    return {value, process().KeyOf(reinterpret_cast<Address>(&value))};
  }

 private:
  std::deque<Actor> actors_;
};

// A limit at an instant of virtual time.
inline WaitLimit LimitAt(Kernel& kernel, Time time) {
  const ClockTime now = kernel.MonotonicClock().Read();
  return {.clock = WaitLimit::On::kMonotonic,
          .until = ClockTime::From(now.length() + (time - kernel.now()))};
}

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TESTING_SCRIPT_H_
