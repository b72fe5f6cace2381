// Whatever runs the program's code.
//
// An executor gives each thread a host stack, on which it alternates between
// the program's code and the simulation:
//
//   Budget budget = thread.Leave();     the thread has a core
//   ... the program's code, until it makes a call or the budget is spent ...
//   thread.Enter(stretch);              returns when the thread has paid
//   ... the call, at its virtual instant ...
//
// (See stretch.h and simulated_thread.h.) The simulation in turn runs on the
// stack of the thread that entered it last, the current one, and asks this
// interface for all that depends on how the code is run.

#ifndef RTSHIM_SHIM_SIMULATION_EXECUTOR_H_
#define RTSHIM_SHIM_SIMULATION_EXECUTOR_H_

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "osmodel/process/caller.h"
#include "shim/simulation/guest_memory.h"
#include "target/calibration/tally.h"

namespace rtshim {

struct ThreadStart {
  Address stack_top = 0;
  uint64_t stack_size = 0;
  std::optional<Address> tls{};  // Otherwise the parent's.
};

// What an executor knows of the code that it has run, for the report.
struct CodeFigures {
  struct UnmodelledCall {
    std::string function;
    int64_t count = 0;
  };

  std::vector<std::string> estimated_functions;
  std::vector<UnmodelledCall> unmodelled_calls;  // The most frequent first.
  std::optional<std::string> calibrated_to;
  Tally tally;  // Empty unless the options ask for counts.
};

struct ParallelFigures {
  int host_threads;
  // Shares of the cycles of the program's code.
  double parallel;       // That ran ahead of the simulation.
  double critical_path;  // That no number of host threads could overlap.
};

class Executor {
 public:
  virtual ~Executor() = default;

  virtual const GuestMemory& memory() const = 0;

  // The current thread.

  virtual Thread& current() = 0;
  // Makes `next` the current thread; returns when the caller is that again.
  virtual void SwitchTo(const Task& next) = 0;
  // These two leave the simulation and enter it again.
  virtual void CallHandler(HandlerCall& call) = 0;
  virtual void Unwind() = 0;
  virtual Address StackPointer() = 0;
  // Tells the place in the program of the call that it is in from any other.
  virtual uint64_t CallPlace() = 0;
  // The current thread is in a clone(), from which `child` is to return too.
  virtual void AddThread(Thread& child, const ThreadStart& start) = 0;
  // The current thread has exited.
  virtual void RemoveThread() = 0;

  // Processes. The current thread is in a clone() that makes one.

  // Repeats that call on the host. The child shares the memory, and runs on its
  // own stack outside the simulation until it executes another program.
  virtual int64_t Spawn() = 0;
  // This is the child of a fork. With a `stack`, the call returns on that.
  virtual void BecomeChild(Address stack) = 0;

  // Several host threads.

  bool is_parallel() const { return is_parallel_; }
  // Stands in for Kernel::Advance() while code runs on other host threads. Null
  // if none does.
  virtual Task* AdvanceInParallel() = 0;
  virtual std::optional<ParallelFigures> DescribeParallelism() = 0;

  // The host.

  // No code runs between these two, as the host sleeps or the run ends.
  virtual void Pause() = 0;
  virtual void Resume() = 0;
  // Runs `work` on a roomy stack, where it may call libc. Meanwhile the current
  // thread is suspended like any other.
  virtual void RunAside(absl::FunctionRef<void()> work) = 0;
  // The same for a plug-in's code, which always gets the same TLS.
  virtual void RunForeign(absl::FunctionRef<void()> work) = 0;
  // A few hundred times a second, in a signal handler.
  virtual void CallPeriodically(std::function<void()> visit) = 0;
  virtual void SignalActionChanged(int number, const SignalAction& action) = 0;

  // For reports. Call these aside.

  // Writes what the program has left in its stdio and iostream buffers.
  virtual void FlushProgramOutput() = 0;
  // "queue", or "queue+64" inside it. Empty if there is no symbol.
  virtual std::string VariableAt(Address address) = 0;
  // The function that holds `address`, or else VariableAt().
  virtual std::string SymbolAt(Address address) = 0;
  // The functions on the thread's stack, innermost first.
  virtual std::vector<std::string> Backtrace(const Thread& thread) = 0;
  virtual CodeFigures DescribeCode() = 0;

 protected:
  bool is_parallel_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_EXECUTOR_H_
