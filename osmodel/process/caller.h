// A thread that is in a call into the OS model, and the verbs that every rule
// is written with: pay, wait and wake.
//
// While the thread is in a call, virtual time stands still and nothing else
// runs, until it waits. The model cannot suspend code or run a handler by
// itself, so whoever runs the thread supplies the virtual functions.
//
// Mutexes, semaphores and the rest keep their state in the process's memory and
// their waiters in the model, as libc and futexes share that work on Linux.

#ifndef RTSHIM_OSMODEL_PROCESS_CALLER_H_
#define RTSHIM_OSMODEL_PROCESS_CALLER_H_

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <optional>
#include <vector>

#include "osmodel/process/kernel.h"

namespace rtshim {

enum class Waited : uint8_t {
  kWoken,
  kTimedOut,
  kSignalled,  // A handler is waiting to run.
  kCancelled,
  kDisturbed,  // For no reason that still holds: look again, and wait again.
};

struct ObjectWait {
  WaitKey object;
  WaitKind kind;
  Timeout timeout{};
  Thread* owner = nullptr;  // Whom it waits for, if that is known.
  bool lends_priority = false;
  bool cancellable = false;
  uint32_t channels = ~0U;
};

struct HandlerCall {
  Signal signal;
  SignalAction action;
  SignalSet mask_afterwards;  // The handler may change it.
};

class Caller : public Rehearser {
 public:
  Caller(Kernel& kernel, Process& process, Thread& thread)
      : kernel_(kernel), process_(process), thread_(thread) {}
  Caller(const Caller&) = delete;
  Caller& operator=(const Caller&) = delete;
  virtual ~Caller() = default;

  Kernel& kernel() const { return kernel_; }
  Process& process() const { return process_; }
  Thread& thread() const { return thread_; }
  Signals& signals() const { return process_.signals(); }
  Pacing& pacing() const { return kernel_.PacingOf(thread_); }
  const OsCosts& costs() const { return kernel_.costs(); }
  Time now() const { return kernel_.now(); }
  CoreId core() const { return thread_.core; }
  int tid() const { return thread_.tid; }

  // Pay.

  // A cost on the way out of the call. The thread pays it with its next code,
  // and may be preempted meanwhile.
  void PayOnReturn(Duration cost) {
    if (!cost.is_zero()) kernel_.ChargeForCall(thread_, cost);
  }
  // A cost that must be over before a wait or a wake-up takes effect. It holds
  // up the core, whichever thread runs there next.
  void PayBeforeSwitch(Duration cost) {
    if (!cost.is_zero()) kernel_.scheduler().Stall(core(), cost);
  }
  // The one or the other, by whether the call may lead to a switch.
  void Pay(Duration cost, bool may_switch) {
    may_switch ? PayBeforeSwitch(cost) : PayOnReturn(cost);
  }
  void PayForSystemCall() { PayOnReturn(costs().system_call); }
  // For a call that a loop may poll with. Where neither the call nor the code
  // round it costs anything, this lets time pass so that the loop can end.
  void NotePoll();

  // Wait.

  // Blocks, unless the thread is interrupted already.
  WakeReason Suspend(const Wait& wait);
  // What the end of a Suspend() means.
  Waited Interpret(WakeReason reason);
  // Both, with the costs of a futex.
  Waited WaitFor(const ObjectWait& wait);
  // Like WaitFor(), but if `word` is in shared memory, another process may end
  // the wait too, by changing the word from `expected`.
  Waited WaitOnWord(const uint32_t& word, uint32_t expected,
                    const ObjectWait& wait);
  // Returns once the thread has a core again.
  void AwaitCore() {
    if (thread_.state != TaskState::kRunning) AwaitTurn();
  }
  bool HasHandlerToRun() { return signals().HasHandlerToRun(thread_); }
  // Comes back only if the thread is exiting already.
  void ActOnCancellation();
  void TestForCancellation() {
    if (thread_.is_cancelled()) ActOnCancellation();
  }

  // Wake.

  bool HasWaiters(WaitKey object) const {
    return kernel_.wait_table().Find(object) != nullptr;
  }
  // Returns how many were woken. Costs nothing if nobody waits.
  int Wake(WaitKey object, int count, uint32_t channels = ~0U) {
    return kernel_.WakeWaiters(object, count, core(), channels);
  }

  // Runs the simulation until the thread has a core and has paid what it owes.
  virtual void AwaitTurn() = 0;
  // Leaves the model, runs the handler, and enters the model again. A handler
  // may never return, so the thread must not be linked into anything from its
  // stack.
  virtual void CallHandler(HandlerCall& call) = 0;

 private:
  // Has libc unwind the thread.
  virtual void Unwind() = 0;
  // Suspend(), with the costs of a futex, that also ends once `is_over`.
  virtual WakeReason SuspendUntil(absl::FunctionRef<bool()> is_over,
                                  Partner partner, const Wait& wait) = 0;
  // Each of the threads waits for the next, for good.
  virtual void EndInDeadlock(const std::vector<const Task*>& cycle) = 0;

  std::optional<Waited> ReasonNotToWait(const ObjectWait& wait);
  Wait Prepare(const ObjectWait& wait);
  void LookForDeadlock();

  Kernel& kernel_;
  Process& process_;
  Thread& thread_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_CALLER_H_
