#include "shim/simulation/delivery.h"

#include <bit>
#include <cstddef>
#include <cstring>
#include <optional>
#include <utility>

#include "shim/native/call.h"
#include "shim/simulation/ending.h"
#include "shim/native/host_signals.h"
#include "shim/simulation/periodic.h"
#include "shim/simulation/process.h"

namespace rtshim {
namespace {

constexpr SignalSet kIgnoredByDefault = SignalBit(SIGCHLD) |
                                        SignalBit(SIGCONT) | SignalBit(SIGURG) |
                                        SignalBit(SIGWINCH);
constexpr SignalSet kStopByDefault = SignalBit(SIGSTOP) | SignalBit(SIGTSTP) |
                                     SignalBit(SIGTTIN) | SignalBit(SIGTTOU);

bool IsIgnored(int number) {
  const host::SignalAction& action = TheProcess().actions[number];
  return action.handler == nullptr
             ? (kIgnoredByDefault & SignalBit(number)) != 0
             : !IsCaught(action);
}

void ActByDefault(int number) {
  if ((kStopByDefault & SignalBit(number)) == 0) EndBySignal(number);
  host::Call(SYS_kill, TheProcess().pid, number);
  TheProcess().meter.ForgetHostTime();
}

}  // namespace

Signal FromSiginfo(const siginfo_t& info) {
  Signal signal{.number = info.si_signo, .code = info.si_code};
  std::memcpy(signal.details.data(), &info._sifields, sizeof(signal.details));
  return signal;
}

siginfo_t ToSiginfo(const Signal& signal) {
  siginfo_t info{};
  info.si_signo = signal.number;
  info.si_code = signal.code;
  std::memcpy(&info._sifields, signal.details.data(), sizeof(signal.details));
  return info;
}

Signal SignalFromSelf(int number, int code) {
  siginfo_t info{};
  info.si_signo = number;
  info.si_code = code;
  info.si_pid = TheProcess().pid;
  info.si_uid = host::Call(SYS_getuid);
  return FromSiginfo(info);
}

bool SendSignal(const Signal& signal, Thread* thread, CoreId from) {
  Process& process = TheProcess();
  const Signals::Outcome outcome = process.signals.Send(signal, thread, from);
  if (outcome == Signals::Outcome::kTerminates) ActByDefault(signal.number);
  if (outcome != Signals::Outcome::kQueued) return false;
  // A signalfd may have become readable.
  process.outside.Recheck(from);
  return true;
}

void SetSignalAction(int number, const host::SignalAction& action) {
  using enum Signals::Disposition;
  TheProcess().actions[number] = action;
  const Signals::Disposition uncaught =
      IsIgnored(number) ? kIgnore : kTerminate;
  TheProcess().signals.SetDisposition(number,
                                      IsCaught(action) ? kCatch : uncaught);
  MirrorOnHost(number, action);
}

bool HasHandlerToRun(Thread& self) {
  Process& process = TheProcess();
  for (;;) {
    const SignalSet open =
        process.signals.Pending(self) & ~self.blocked_signals;
    self.interrupted = open != 0;
    if (open == 0) return false;
    const int number = std::countr_zero(open) + 1;
    if (IsCaught(process.actions[number])) return true;
    process.signals.Take(self, SignalBit(number));
    if (!IsIgnored(number)) ActByDefault(number);
  }
}

bool OnAlternateStack(const Thread& self, const void* address) {
  const stack_t& stack = self.alternate_stack;
  return stack.ss_flags != SS_DISABLE && address > stack.ss_sp &&
         address <= static_cast<const char*>(stack.ss_sp) + stack.ss_size;
}

void RunHandler(Thread& self, siginfo_t& info, ucontext_t* context) {
  Process& process = TheProcess();
  const int number = info.si_signo;
  const host::SignalAction action = process.actions[number];
  if ((action.flags & SA_RESETHAND) != 0) SetSignalAction(number, {});

  // The handler gets its own context, whose mask is the model's. `context`, if
  // there is one, is the host's, and only lends and takes back the registers.
  ucontext_t seen{};
  if (context != nullptr) seen.uc_mcontext = context->uc_mcontext;
  seen.uc_stack = self.alternate_stack;
  seen.uc_sigmask.__val[0] = std::exchange(self.suspended_mask, std::nullopt)
                                 .value_or(self.blocked_signals);
  SignalSet during = self.blocked_signals | action.mask;
  if ((action.flags & SA_NODEFER) == 0) during |= SignalBit(number);
  process.signals.SetBlocked(self, during & ~kUnblockable);

  Charge(self, Costs().signal_delivery);
  const bool change_stack = (action.flags & SA_ONSTACK) != 0 &&
                            self.alternate_stack.ss_flags != SS_DISABLE &&
                            !OnAlternateStack(self, &seen);
  const SystemCall call = self.call;
  Leave(self);
  if (change_stack) {
    rtshim_call_on_stack(number, &info, &seen, action.handler,
                         static_cast<char*>(self.alternate_stack.ss_sp) +
                             self.alternate_stack.ss_size);
  } else {
    action.handler(number, &info, &seen);
  }
  Enter();
  self.call = call;
  Stall(self, Costs().signal_return);
  if (context != nullptr) context->uc_mcontext = seen.uc_mcontext;
  process.signals.SetBlocked(self, seen.uc_sigmask.__val[0] & ~kUnblockable);
}

Delivered DeliverSignals(Thread& self, ucontext_t* context) {
  Process& process = TheProcess();
  Delivered delivered = Delivered::kNoHandler;
  for (;;) {
    self.interrupted = false;
    const std::optional<Signal> signal =
        process.signals.Take(self, ~self.blocked_signals);
    if (!signal.has_value()) break;
    const host::SignalAction& action = process.actions[signal->number];
    if (!IsCaught(action)) {
      if (!IsIgnored(signal->number)) ActByDefault(signal->number);
      continue;
    }
    if (delivered == Delivered::kNoHandler) {
      delivered = (action.flags & SA_RESTART) != 0
                      ? Delivered::kRestartingHandler
                      : Delivered::kHandler;
    }
    if (self.suspended_mask.has_value()) BeginJobOnSignal(self, *signal);
    // More may be pending, whose handlers nest inside this one as on Linux.
    siginfo_t info = ToSiginfo(*signal);
    RunHandler(self, info, context);
  }
  if (self.suspended_mask.has_value()) {
    process.signals.SetBlocked(
        self, *std::exchange(self.suspended_mask, std::nullopt));
  }
  return delivered;
}

}  // namespace rtshim
