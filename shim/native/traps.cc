#include "shim/native/traps.h"

#include <algorithm>
#include <limits>

#include "shim/linux/dispatch.h"
#include "shim/native/host/host.h"
#include "shim/native/native_executor.h"

namespace rtshim {
namespace {

constexpr int kTrappedByUserDispatch = 2;  // A value of si_code.

void OnTrap(int number, siginfo_t* info, void* context) {
  if (info->si_code != kTrappedByUserDispatch) {
    KeepHostSignal(number, info, context);
    return;
  }
  auto* trap = static_cast<ucontext_t*>(context);
  Worker& worker = FirstWorkerInHandler(*trap);
  worker.host_start_ns += worker.executor->trap_ns();
  X8664Abi::WriteResult(
      trap->uc_mcontext,
      MakeSystemCall(X8664Abi::ReadCall(trap->uc_mcontext), trap, nullptr));
}

}  // namespace

void HandleTraps() {
  host::SetSignalAction(SIGSYS, OnTrap, SA_NODEFER | SA_RESTART, 0);
}

int64_t MeasureTrap() {
  Worker& worker = Worker::Current();
  int64_t least = std::numeric_limits<int64_t>::max();
  for (int round = 0; round < 8; ++round) {
    const int64_t start = host::MonotonicNanos();
    int64_t number = SYS_gettid;
    worker.set_in_program(true);
    asm volatile("syscall" : "+a"(number) : : "rcx", "r11", "memory");
    worker.set_in_program(false);
    least = std::min(least, host::MonotonicNanos() - start);
  }
  return least;
}

int64_t MakeSystemCall(const SystemCall& call, ucontext_t* trap,
                       const void* destination) {
  Worker& worker = FirstWorker();
  NativeExecutor& executor = *worker.executor;
  NativeThread& self = *worker.thread;
  if (!IsOrdered(self, call.number)) {
    worker.set_in_program(false);
    const int64_t result = PerformUnordered(self, call);
    worker.set_in_program(true);
    return result;
  }
  self.trap = trap;
  self.place = GuestThread::Place::kBeforeCall;
  executor.Enter();
  self.place = GuestThread::Place::kUnknown;
  self.caller =
      trap != nullptr
          ? Frame{static_cast<uintptr_t>(trap->uc_mcontext.gregs[REG_RIP]),
                  static_cast<uintptr_t>(trap->uc_mcontext.gregs[REG_RSP])}
          : Frame{reinterpret_cast<uintptr_t>(__builtin_return_address(0)),
                  reinterpret_cast<uintptr_t>(__builtin_dwarf_cfa())};
  if (executor.parallel() != nullptr &&
      (trap != nullptr || call.number == SYS_exit_group)) {
    executor.parallel()->Drain();
  }
  const int64_t result = PerformSystemCall(self, call);
  executor.Leave(self, destination);
  return result;
}

}  // namespace rtshim
