// The executor of code that was compiled for the host.
//
// The program's threads are contexts on one host thread. Their code runs as it
// is, and comes back through a replaced function, a hook of its annotation, a
// trapped system call, a fault or the watchdog. Each of these entry points
// calls Enter(), does its work, and calls Leave().

#ifndef RTSHIM_SHIM_NATIVE_NATIVE_EXECUTOR_H_
#define RTSHIM_SHIM_NATIVE_NATIVE_EXECUTOR_H_

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/host/call.h"
#include "shim/linux/x86_64_abi.h"
#include "shim/native/costs/program_costs.h"
#include "shim/native/host_timer.h"
#include "shim/native/parallel/parallel_executor.h"

namespace rtshim {

class NativeExecutor final : public Executor {
 public:
  const GuestAbi& abi() const { return abi_; }

  // Makes the calling host thread, with `worker`, the process's main thread.
  // `built_for` is the target that a rebuilt program carries, or null.
  NativeThread& Adopt(Guest& guest, Worker& worker, char** arguments,
                      const char* built_for);
  // Has the host trap the program's system calls, and fire the timer.
  void Supervise(int64_t timer_period_ns);

  Simulation& simulation() const { return guest_->simulation(); }
  AnnotatedCode& code() { return *code_; }
  ProgramCosts& costs() { return *costs_; }
  // Null if the run has one host thread.
  ParallelExecutor* parallel() const { return parallel_; }
  const HostTimer& timer() const { return timer_; }
  const std::function<void()>& periodic_visit() const {
    return periodic_visit_;
  }
  // Null unless the thread is alive.
  Thread* ThreadByHandle(uintptr_t handle) const;
  void SetErrno(const NativeThread& self, int error) const {
    *host::FromRegister<int*>(host::ToRegister(self.fs_base) + errno_offset_) =
        error;
  }

  // The host's cost of one trap, which is not the program's.
  int64_t trap_ns() const { return trap_ns_; }
  void set_trap_ns(int64_t nanos) { trap_ns_ = nanos; }

  // Ends the current thread's stretch, of which `stretch` says why it has
  // stopped. Returns on the first host thread, once the thread has paid.
  NativeThread& Enter(Stretch stretch = {});
  // The thread keeps stale TLS if `destination` is in annotated code.
  void Leave(NativeThread& self, const void* destination = nullptr);
  // An ordering point that is no call: Enter() and Leave().
  void TakeTurn(const void* destination);

  const GuestMemory& memory() const override { return memory_; }
  Thread& current() override { return Worker::Current().thread->thread(); }
  void SwitchTo(const Task& next) override;
  void CallHandler(HandlerCall& call) override;
  void Unwind() override;
  Address StackPointer() override;
  uint64_t CallPlace() override {
    return places_.PlaceOf(Worker::Current().thread->caller);
  }
  void AddThread(Thread& child, const ThreadStart& start) override;
  void RemoveThread() override;
  int64_t Spawn() override;
  void BecomeChild(Address stack) override;
  Task* AdvanceInParallel() override { return parallel_->Advance(); }
  std::optional<ParallelFigures> DescribeParallelism() override;
  void Pause() override { timer_.Pause(); }
  void Resume() override { timer_.Resume(); }
  void RunAside(absl::FunctionRef<void()> work) override;
  void RunForeign(absl::FunctionRef<void()> work) override;
  void CallPeriodically(std::function<void()> visit) override {
    periodic_visit_ = std::move(visit);
  }
  void SignalActionChanged(int number, const SignalAction& action) override;
  void FlushProgramOutput() override;
  std::string VariableAt(Address address) override;
  std::string SymbolAt(Address address) override;
  std::vector<std::string> Backtrace(const Thread& thread) override;
  CodeFigures DescribeCode() override;

 private:
  NativeThread& Add(Thread& thread, uintptr_t fs_base);
  // `after_call` has the registers of a call that is yet to be made, if any.
  [[gnu::noinline]] void CallHandlerInNewFrame(NativeThread& self,
                                               HandlerCall& call,
                                               const mcontext_t* after_call);
  void CallHandlerIn(NativeThread& self, HandlerCall& call,
                     ucontext_t& context);

  const GuestMemory memory_{0};
  const X8664Abi abi_{memory_};
  Guest* guest_ = nullptr;
  ParallelExecutor* parallel_ = nullptr;
  std::optional<AnnotatedCode> code_;
  std::optional<ProgramCosts> costs_;

  std::deque<NativeThread> threads_;
  std::vector<NativeThread*> by_id_;  // Null for the kernel's own tasks.
  std::map<uintptr_t, Thread*> by_handle_;
  intptr_t errno_offset_ = 0;  // From a thread's FS base.

  CallPlaces places_;
  HostTimer timer_;
  std::function<void()> periodic_visit_;
  int64_t trap_ns_ = 0;
  char* aside_stack_ = nullptr;
  bool is_aside_ = false;
};

// Whether the thread can have done nothing but go round a spin loop again.
inline bool IsStillSpinning(const RunningStretch& running) {
  const SpinState& spin = running.thread->spin;
  return running.thread->HasSpun() &&
         running.SubcyclesOfThread() - spin.subcycle_mark <=
             spin.round_subcycles;
}

// Moves to the first host thread, which alone may use the simulation.
inline Worker& FirstWorker() {
  Worker& worker = Worker::Current();
  if (!worker.is_helper) [[likely]]
    return worker;
  worker.executor->parallel()->Reattach();
  return Worker::Current();
}

// The same, first thing in a host signal handler. Mends `frame` for returning
// there.
Worker& FirstWorkerInHandler(ucontext_t& frame);

// The host's handler of a signal from outside: keeps it for the model.
void KeepHostSignal(int number, siginfo_t* info, void* context);

// The signals by which the host tells of a fault.
inline constexpr SignalSet kFaultSignals =
    SignalBit(SIGSEGV) | SignalBit(SIGBUS) | SignalBit(SIGFPE) |
    SignalBit(SIGILL) | SignalBit(SIGTRAP);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_NATIVE_EXECUTOR_H_
