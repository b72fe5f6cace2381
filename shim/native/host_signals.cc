#include "shim/native/host_signals.h"

#include <ucontext.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "shim/native/call.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/hardware.h"
#include "shim/native/parallel/helper_threads.h"
#include "shim/simulation/process.h"
#include "shim/native/watchdog.h"

namespace rtshim {
namespace {

constexpr SignalSet kFaults = SignalBit(SIGSEGV) | SignalBit(SIGBUS) |
                              SignalBit(SIGFPE) | SignalBit(SIGILL) |
                              SignalBit(SIGTRAP);
constexpr SignalSet kTerminalStops =
    SignalBit(SIGTSTP) | SignalBit(SIGTTIN) | SignalBit(SIGTTOU);
constexpr size_t kHostStackSize = 128 << 10;
constexpr int64_t kRedZone = 128;

struct Mailbox {
  std::array<Signal, 256> signals;
  std::atomic<size_t> written = 0;
  std::atomic<size_t> read = 0;
};
constinit Mailbox mailbox;

void HandleFault(int /*number*/, siginfo_t* info, void* context) {
  Thread& self = Enter();
  RunHandler(self, *info, static_cast<ucontext_t*>(context));
  Leave(self);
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

bool IsStackOverflow(const siginfo_t& info, int64_t stack_pointer) {
  constexpr int64_t kReach = 64 << 10;
  const int64_t address = host::ToRegister(info.si_addr);
  // When the host cannot push the frame of a trap, it gives no address.
  if (info.si_code == SI_KERNEL) {
    uint8_t resident = 0;
    return host::Call(SYS_mincore, (stack_pointer - 8192) & -4096, 1,
                      &resident) != 0 ||
           stack_pointer -
                   host::ToRegister(Worker::Current().thread->stack_bottom) <
               16384;
  }
  return address > stack_pointer - kReach && address < stack_pointer + kReach;
}

void OnFault(int number, siginfo_t* info, void* context) {
  if (info->si_code <= 0) {
    KeepHostSignal(number, info, context);
    return;
  }
  auto* frame = static_cast<ucontext_t*>(context);
  LandInHandler(*frame);
  Worker& worker = Worker::Current();
  Thread& self = *worker.thread;
  const int64_t stack_pointer = frame->uc_mcontext.gregs[REG_RSP];
  if (the_hardware != nullptr && number == SIGSEGV) {
    if (const SignalHandler access = the_hardware->HandlerFor(*info, *frame)) {
      MoveFrameAndHandle(info, frame, stack_pointer - kRedZone, access);
    }
  }
  const host::SignalAction& action = TheProcess().actions[number];
  const bool overflow =
      number == SIGSEGV && IsStackOverflow(*info, stack_pointer);
  const stack_t& alternate = self.alternate_stack;
  const bool change_stack =
      (action.flags & SA_ONSTACK) != 0 && alternate.ss_flags != SS_DISABLE &&
      !OnAlternateStack(self, host::FromRegister<void*>(stack_pointer));
  const bool was_in_program = worker.in_program();
  worker.set_in_program(false);
  if (!IsCaught(action) || (self.blocked_signals & SignalBit(number)) != 0 ||
      (overflow ? !change_stack : !was_in_program)) {
    EndByFault(*info, overflow, was_in_program);
  }
  MoveFrameAndHandle(info, frame,
                     change_stack ? host::ToRegister(alternate.ss_sp) +
                                        host::ToRegister(alternate.ss_size)
                                  : stack_pointer - kRedZone);
}

}  // namespace

void KeepHostSignal(int /*number*/, siginfo_t* info, void* /*context*/) {
  const size_t place = mailbox.written;
  if (place - mailbox.read < mailbox.signals.size()) {
    mailbox.signals[place % mailbox.signals.size()] = FromSiginfo(*info);
    mailbox.written = place + 1;
  }
  Outside::RequestAttention();
}

bool HasHostSignals() { return mailbox.read != mailbox.written; }

void DropHostSignals() { mailbox.read = mailbox.written.load(); }

bool ForwardHostSignals() {
  Process& process = TheProcess();
  const bool any = HasHostSignals();
  while (HasHostSignals()) {
    const Signal signal =
        mailbox.signals[mailbox.read % mailbox.signals.size()];
    ++mailbox.read;
    // These two are the host's answer to a write of the current thread.
    const bool own = ToSiginfo(signal).si_pid == process.pid;
    const bool answer =
        own && (signal.number == SIGPIPE || signal.number == SIGXFSZ);
    Thread* current = Worker::Current().thread;
    if (SendSignal(signal, answer ? current : nullptr,
                   std::max(current->core, 0)) &&
        !own) {
      MarkUnrepeatable("a signal came from outside");
    }
  }
  return any;
}

void MirrorOnHost(int number, const host::SignalAction& action) {
  const SignalSet bit = SignalBit(number);
  if (number == SIGSYS || number == kWatchdogSignal ||
      (bit & kUnblockable) != 0) {
    return;
  }
  if ((bit & kFaults) != 0) {
    host::SetSignalAction(number, OnFault, SA_ONSTACK | SA_NODEFER, 0);
  } else if (!IsCaught(action) &&
             (action.handler != nullptr || (bit & kTerminalStops) != 0)) {
    host::SetSignalAction(number, action.handler, 0, 0);
  } else {
    host::SetSignalAction(
        number, KeepHostSignal,
        SA_ONSTACK | (action.flags & (SA_NOCLDSTOP | SA_NOCLDWAIT)),
        ~SignalSet{0});
  }
}

void AdoptHostSignals() {
  const stack_t stack{.ss_sp = host::MapMemory(kHostStackSize),
                      .ss_flags = 0,
                      .ss_size = kHostStackSize};
  host::Call(SYS_sigaltstack, &stack, nullptr);
  for (int number = 1; number <= kLastSignal; ++number) {
    host::SignalAction inherited;
    host::Call(SYS_rt_sigaction, number, nullptr, &inherited,
               sizeof(SignalSet));
    SetSignalAction(number, inherited);
  }
  TheProcess().leader->blocked_signals = host::SetSignalMask(0);
}

}  // namespace rtshim
