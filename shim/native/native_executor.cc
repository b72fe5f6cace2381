#include "shim/native/native_executor.h"

#include <pthread.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>

#include "base/host/call.h"
#include "base/host/memory.h"
#include "shim/native/host/backtrace.h"
#include "shim/native/host/host.h"
#include "shim/native/host/streams.h"
#include "shim/native/host/symbols.h"

namespace rtshim {
namespace {

// Beyond this, the threads' state no longer stays in the host's caches.
constexpr int kManyThreads = 200;
constexpr size_t kAsideStackSize = 1 << 20;

void Prefetch(const void* begin, size_t size) {
  for (size_t offset = 0; offset < size; offset += 64) {
    __builtin_prefetch(static_cast<const char*>(begin) + offset);
  }
}

// Threads tend to follow each other in the same order again.
void PrefetchSuccessors(NativeThread& self, const NativeThread& other) {
  constexpr size_t kFramesInRuntime = 768;
  self.successor = &other;
  self.successor_thread = &other.thread();
  const NativeThread* next = other.successor;
  if (next == nullptr) return;
  Prefetch(&next->context.saved(), kFramesInRuntime);
  Prefetch(next->thread().policy.get(), 128);
  Prefetch(next->thread().wait.queue, sizeof(WaitQueue));
  if (next->successor == nullptr) return;
  Prefetch(next->successor,
           sizeof(NativeThread) - sizeof(next->birth_registers));
  Prefetch(next->successor_thread, sizeof(Thread));
}

void BeginThread(void* stack) {
  Worker& worker = Worker::Current();
  NativeThread& self = *worker.thread;
  self.PayOnReturn(self.costs().thread_start);
  worker.executor->Leave(self);
  rtshim_resume_child(self.birth_registers.data(), stack);
}

struct Errand {
  absl::FunctionRef<void()> work;
  host::Context& caller;
  host::Context context;
};

void RunErrand(void* argument) {
  auto& errand = *static_cast<Errand*>(argument);
  errand.work();
  errand.context.SwitchTo(errand.caller);
}

}  // namespace

NativeThread& NativeExecutor::Add(Thread& thread, uintptr_t fs_base) {
  NativeThread& added = threads_.emplace_back(*guest_, thread);
  added.fs_base = fs_base;
  by_id_.resize(thread.id + 1);
  by_id_[thread.id] = &added;
  by_handle_[fs_base] = &thread;
  return added;
}

NativeThread& NativeExecutor::Adopt(Guest& guest, Worker& worker,
                                    char** arguments, const char* built_for) {
  guest_ = &guest;
  NativeThread& main = Add(simulation().process().leader(), host::ReadFsBase());
  errno_offset_ = host::ToRegister(&errno) - host::ToRegister(main.fs_base);
  worker.executor = this;
  worker.thread = &main;
  worker.fs_base = main.fs_base;

  code_.emplace(simulation(), arguments);
  costs_.emplace(simulation(), *code_, built_for != nullptr);
  if (built_for != nullptr) code_->Admit(built_for, worker);
  parallel_ = ParallelExecutor::ForTarget(guest, *code_, worker);
  is_parallel_ = parallel_ != nullptr;
  return main;
}

void NativeExecutor::Supervise(int64_t timer_period_ns) {
  if (!host::TrapSystemCallsWhile(&Worker::Current().selector)) {
    simulation().Fail(
        "this host cannot trap system calls; rtshim needs Linux 5.11 or later, "
        "and does not run under an emulator or Valgrind");
  }
  if (!timer_.Start(timer_period_ns)) {
    simulation().Fail(
        "cannot create a host timer; raise the limit on pending signals "
        "(ulimit -i)");
  }
}

Thread* NativeExecutor::ThreadByHandle(uintptr_t handle) const {
  const auto found = by_handle_.find(handle);
  return found == by_handle_.end() ? nullptr : found->second;
}

NativeThread& NativeExecutor::Enter(Stretch stretch) {
  Worker& worker = FirstWorker();
  worker.set_in_program(false);
  NativeThread& self = *worker.thread;
  if (parallel_ != nullptr) [[unlikely]]
    parallel_->EndStretch(worker);
  worker.End(stretch);
  self.Enter(stretch);
  return self;
}

void NativeExecutor::Leave(NativeThread& self, const void* destination) {
  const Budget budget = self.Leave();
  Worker& worker = Worker::Current();
  worker.asks_before_libraries = false;
  if (worker.fs_base == self.fs_base) {
    worker.shared.tls_stale = 0;
  } else if (worker.fs_base != 0 && code_->Contains(destination)) {
    worker.shared.tls_stale = 1;
    worker.stale_reaches = 0;
  } else {
    worker.RefreshTls();
  }
  worker.Begin(budget);
  if (self.simulation().meter().charges_host_time()) {
    worker.host_start_ns = host::MonotonicNanos();
  }
  worker.set_in_program(true);
  if (parallel_ != nullptr) [[unlikely]]
    parallel_->BeginStretch(destination);
}

void NativeExecutor::TakeTurn(const void* destination) {
  const Worker& worker = FirstWorker();
  if (!worker.in_program()) return;
  Leave(Enter({.stop = IsStillSpinning(worker) ? Stretch::Stop::kSpin
                                               : Stretch::Stop::kOrderingPoint,
               .unspent = worker.unspent()}),
        destination);
}

void NativeExecutor::SwitchTo(const Task& next) {
  Worker& worker = Worker::Current();
  NativeThread& self = *worker.thread;
  NativeThread& other = *by_id_[next.id];
  if (self.kernel().live_tasks() > kManyThreads && parallel_ == nullptr) {
    PrefetchSuccessors(self, other);
  }
  worker.thread = &other;
  self.context.SwitchTo(other.context);
}

// A handler that may change the registers gets the host's own frame, which
// leaves more of an alternate stack to it.
void NativeExecutor::CallHandler(HandlerCall& call) {
  using Place = GuestThread::Place;
  NativeThread& self = *Worker::Current().thread;
  const Place place = self.place;
  if (self.trap == nullptr || place == Place::kUnknown) {
    CallHandlerInNewFrame(self, call, nullptr);
  } else if (place == Place::kBeforeCall) {
    CallHandlerInNewFrame(self, call, &self.trap->uc_mcontext);
  } else {
    // As on Linux, a call that will be made again shows its own instruction.
    // glibc cancels a thread in a call only if it finds that.
    const bool restarts =
        place == Place::kInCall && call.action.has(SignalAction::kRestarts);
    const int rewind = restarts ? X8664Abi::kCallLength : 0;
    greg_t& instruction = self.trap->uc_mcontext.gregs[REG_RIP];
    const greg_t shown = instruction -= rewind;
    CallHandlerIn(self, call, *self.trap);
    if (instruction == shown) instruction += rewind;
  }
}

void NativeExecutor::CallHandlerInNewFrame(NativeThread& self,
                                           HandlerCall& call,
                                           const mcontext_t* after_call) {
  ucontext_t context{};
  if (after_call != nullptr) {
    context.uc_mcontext = *after_call;
    context.uc_mcontext.gregs[REG_RIP] -= X8664Abi::kCallLength;
  }
  CallHandlerIn(self, call, context);
}

void NativeExecutor::CallHandlerIn(NativeThread& self, HandlerCall& call,
                                   ucontext_t& context) {
  const SystemCall system_call = self.call;
  ucontext_t* const trap = self.trap;
  const auto place = std::exchange(self.place, GuestThread::Place::kUnknown);
  const AlternateStack& stack = self.thread().alternate_stack;
  const X8664Abi::SignalState hosts =
      X8664Abi::SignalState::Of(call, stack).ExchangeIn(context);
  siginfo_t info = ToSiginfo(call.signal);

  const auto handler = reinterpret_cast<SignalHandler>(call.action.handler);
  const std::optional<Address> top = stack.TopFor(call.action, StackPointer());
  Leave(self);
  if (top) {
    rtshim_call_on_stack(call.signal.number, &info, &context, handler,
                         memory_.At(*top));
  } else {
    handler(call.signal.number, &info, &context);
  }
  Enter();

  self.call = system_call;
  self.trap = trap;
  self.place = place;
  call.mask_afterwards = hosts.ExchangeIn(context).mask;
}

void NativeExecutor::Unwind() {
  Leave(*Worker::Current().thread);
  pthread_testcancel();
  Enter();
}

// The simulation runs on the thread's own stack.
Address NativeExecutor::StackPointer() {
  return memory_.AddressOf(__builtin_frame_address(0));
}

void NativeExecutor::AddThread(Thread& child, const ThreadStart& start) {
  const NativeThread& parent = *Worker::Current().thread;
  NativeThread& added = Add(child, start.tls.value_or(parent.fs_base));
  added.stack_bottom = start.stack_top - start.stack_size;
  const mcontext_t& machine = parent.trap->uc_mcontext;
  std::ranges::copy(machine.gregs, added.birth_registers.begin());
  char* const stack = memory_.At(start.stack_top);
  added.context.Prepare(stack, BeginThread, stack, machine.fpregs->mxcsr,
                        machine.fpregs->cwd);
}

void NativeExecutor::RemoveThread() {
  Worker& worker = Worker::Current();
  by_handle_.erase(worker.thread->fs_base);
  worker.fs_base = 0;
}

int64_t NativeExecutor::Spawn() {
  return rtshim_host_spawn(Worker::Current().thread->trap->uc_mcontext.gregs);
}

void NativeExecutor::BecomeChild(Address stack) {
  NativeThread& self = *Worker::Current().thread;
  parallel_ = nullptr;
  is_parallel_ = false;
  by_handle_ = {{self.fs_base, &self.thread()}};
  if (stack != 0)
    self.trap->uc_mcontext.gregs[REG_RSP] = static_cast<greg_t>(stack);
  Supervise(timer_.period_ns());
}

std::optional<ParallelFigures> NativeExecutor::DescribeParallelism() {
  if (parallel_ == nullptr) return std::nullopt;
  return parallel_->Describe();
}

// The thread's errno is kept.
void NativeExecutor::RunAside(absl::FunctionRef<void()> work) {
  if (is_aside_) {
    work();
    return;
  }
  if (parallel_ != nullptr) parallel_->Halt();
  Worker& worker = Worker::Current();
  if (worker.thread->thread().is_alive()) {
    worker.RefreshTls();
  } else {
    // Its TLS may be gone, but the first thread's never is.
    worker.SetTls(threads_.front().fs_base);
  }
  const int error = errno;
  if (aside_stack_ == nullptr) {
    aside_stack_ = static_cast<char*>(host::MapMemory(kAsideStackSize));
  }
  Errand errand{work, worker.thread->context, {}};
  errand.context.Prepare(aside_stack_ + kAsideStackSize, RunErrand, &errand);
  is_aside_ = true;
  errand.caller.SwitchTo(errand.context);
  is_aside_ = false;
  errno = error;
}

// With the first thread's TLS, which outlives that thread.
void NativeExecutor::RunForeign(absl::FunctionRef<void()> work) {
  RunAside([&] {
    Worker& worker = Worker::Current();
    const uintptr_t own = worker.fs_base;
    worker.SetTls(threads_.front().fs_base);
    work();
    worker.SetTls(own);
  });
}

// The program's handlers and masks exist only in the model. On the host nothing
// is blocked and the runtime catches everything. But the host decides about
// zombies and terminal stops by the action, and passes "ignore" on through
// exec.
void NativeExecutor::SignalActionChanged(int number,
                                         const SignalAction& action) {
  constexpr SignalSet kNotMirrored = kUnblockable | kFaultSignals |
                                     SignalBit(SIGSYS) |
                                     SignalBit(HostTimer::kSignal);
  const SignalSet bit = SignalBit(number);
  if ((bit & kNotMirrored) != 0) return;
  if (!action.is_caught() && (action.handler != SignalAction::kDefault ||
                              (bit & kTerminalStops) != 0)) {
    host::SetSignalAction(
        number, reinterpret_cast<SignalHandler>(action.handler), 0, 0);
  } else {
    host::SetSignalAction(
        number, KeepHostSignal,
        SA_ONSTACK | (action.flags & (SA_NOCLDSTOP | SA_NOCLDWAIT)),
        ~SignalSet{0});
  }
}

void NativeExecutor::FlushProgramOutput() { host::FlushStreams(); }

std::string NativeExecutor::VariableAt(Address address) {
  return host::VariableAt(memory_.At(address));
}

std::string NativeExecutor::SymbolAt(Address address) {
  return host::SymbolAt(memory_.At(address));
}

std::vector<std::string> NativeExecutor::Backtrace(const Thread& thread) {
  // A thread that has been started but not added yet has no stack to show.
  if (thread.id >= std::ssize(by_id_)) return {};
  return host::Backtrace(by_id_[thread.id]->context);
}

CodeFigures NativeExecutor::DescribeCode() {
  const std::optional<Calibration>& calibration = costs_->calibration();
  return {code_->EstimatedFunctions(), costs_->UnmodelledCalls(),
          calibration ? std::optional(calibration->binary) : std::nullopt,
          costs_->TakeTally()};
}

Worker& FirstWorkerInHandler(ucontext_t& frame) {
  if (!Worker::Current().is_helper) return Worker::Current();
  Worker& first = FirstWorker();
  frame.uc_sigmask.__val[0] = 0;
  host::Call(SYS_sigaltstack, nullptr, &frame.uc_stack);
  return first;
}

void KeepHostSignal(int /*number*/, siginfo_t* info, void* /*context*/) {
  Worker::Current().executor->simulation().host_waits().KeepSignal(
      FromSiginfo(*info));
}

}  // namespace rtshim
