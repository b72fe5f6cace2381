
#include "shim/native/faults.h"

#include <ucontext.h>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <utility>

#include "base/host/call.h"
#include "base/host/memory.h"
#include "base/host/probe.h"
#include "base/host/process.h"
#include "shim/native/call.h"
#include "shim/native/fault_delivery.h"
#include "shim/native/host/host.h"
#include "shim/native/registers/register_faults.h"
#include "shim/simulation/diagnosis.h"

namespace rtshim {
namespace {

constexpr size_t kHostStackSize = 128 << 10;
constexpr int64_t kRedZone = 128;

// A fault while one is being explained ends the process at once.
constinit bool is_explaining = false;

void HandleFault(int /*number*/, siginfo_t* info, void* context) {
  const Call call(nullptr);
  RunFaultHandler(call.self, FromSiginfo(*info),
                  *static_cast<ucontext_t*>(context));
}

// The handler may suspend, and another thread fault meanwhile. So the kernel's
// frame moves off the host's one signal stack, to where Linux would have put
// it.
[[noreturn]] void MoveFrameAndHandle(siginfo_t* info, ucontext_t* context,
                                     int64_t top,
                                     SignalHandler handler = HandleFault) {
  char* const begin = reinterpret_cast<char*>(context) - sizeof(void*);
  const stack_t& stack = context->uc_stack;
  const size_t size = static_cast<char*>(stack.ss_sp) + stack.ss_size - begin;
  // By a multiple of 64, the alignment of the vector registers in it.
  const int64_t shift =
      (top - host::ToRegister(size) - host::ToRegister(begin)) & -64;
  const auto moved = [&]<typename T>(T* pointer) {
    return host::FromRegister<T*>(host::ToRegister(pointer) + shift);
  };
  std::memcpy(moved(begin), begin, size);
  moved(context)->uc_mcontext.fpregs = moved(context->uc_mcontext.fpregs);
  Worker::Current().set_in_program(true);
  rtshim_enter_signal_frame(info->si_signo, moved(info), moved(begin), handler);
}

bool IsStackOverflow(const NativeThread& self, const siginfo_t& info,
                     int64_t stack_pointer) {
  constexpr int64_t kReach = 64 << 10;
  const int64_t address = host::ToRegister(info.si_addr);
  // When the host cannot push the frame of a trap, it gives no address.
  if (info.si_code == SI_KERNEL) {
    uint8_t resident = 0;
    return host::Call(SYS_mincore, (stack_pointer - 8192) & -4096, 1,
                      &resident) != 0 ||
           stack_pointer - host::ToRegister(self.stack_bottom) < 16384;
  }
  return address > stack_pointer - kReach && address < stack_pointer + kReach;
}

void OnFault(int number, siginfo_t* info, void* context) {
  if (info->si_code <= 0) {
    KeepHostSignal(number, info, context);
    return;
  }
  auto* frame = static_cast<ucontext_t*>(context);
  if (host::RecoverFromProbe(*frame)) return;
  Worker& worker = FirstWorkerInHandler(*frame);
  NativeThread& self = *worker.thread;
  const int64_t stack_pointer = frame->uc_mcontext.gregs[REG_RSP];
  if (self.simulation().platform() != nullptr && number == SIGSEGV) {
    if (const SignalHandler access =
            RegisterFaultHandler(worker, *info, *frame)) {
      MoveFrameAndHandle(info, frame, stack_pointer - kRedZone, access);
    }
  }
  const bool overflow =
      number == SIGSEGV && IsStackOverflow(self, *info, stack_pointer);
  const std::optional<Address> top = self.thread().alternate_stack.TopFor(
      self.signals().action(number), stack_pointer);
  const bool was_in_program = worker.in_program();
  worker.set_in_program(false);
  if (!self.signals().CatchesFault(self.thread(), number) ||
      (overflow ? !top : !was_in_program)) {
    if (std::exchange(is_explaining, true)) host::DieBy(number);
    Diagnosis(self.simulation())
        .EndByFault({number, reinterpret_cast<Address>(info->si_addr), overflow,
                     was_in_program});
  }
  MoveFrameAndHandle(info, frame,
                     host::ToRegister(top.value_or(stack_pointer - kRedZone)));
}

}  // namespace

void AdoptHostSignals(Process& process) {
  const stack_t stack{.ss_sp = host::MapMemory(kHostStackSize),
                      .ss_flags = 0,
                      .ss_size = kHostStackSize};
  host::Call(SYS_sigaltstack, &stack, nullptr);
  for (int number = 1; number <= kLastSignal; ++number) {
    // The model's structure has the layout of the host's.
    SignalAction inherited;
    host::Call(SYS_rt_sigaction, number, nullptr, &inherited,
               sizeof(SignalSet));
    process.signals().SetAction(number, inherited, 0);
    if ((SignalBit(number) & kFaultSignals) != 0) {
      host::SetSignalAction(number, OnFault, SA_ONSTACK | SA_NODEFER, 0);
    }
  }
  process.leader().blocked_signals = host::SetSignalMask(0);
}

}  // namespace rtshim
