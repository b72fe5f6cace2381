// The program's signal calls. Within the process they never reach the host.

#include <signal.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "base/host/call.h"
#include "osmodel/signals/signal_calls.h"
#include "shim/linux/blocking.h"
#include "shim/linux/handler.h"
#include "shim/linux/results.h"

namespace rtshim {
namespace {

constexpr int kAutoDisarm = static_cast<int>(1U << 31);

int64_t SendToProcess(GuestThread& self, int pid, const Signal& signal) {
  if (self.process().ThreadByTid(pid) == nullptr) return self.PassToHost();
  return ToResult(SendSignal(self, nullptr, signal));
}

int64_t SendToThread(GuestThread& self, int pid, int tid,
                     const Signal& signal) {
  if (pid <= 0 || tid <= 0) return -EINVAL;
  Thread* thread = self.process().ThreadByTid(tid);
  if (pid != self.process().pid() || thread == nullptr)
    return self.PassToHost();
  return ToResult(SendSignal(self, thread, signal));
}

Signal FromSelf(const GuestThread& self, int number, int code) {
  return {.number = number,
          .code = code,
          .details = {.origin = self.process().pid(),
                      .extra = static_cast<int32_t>(host::Call(SYS_getuid))}};
}

// Nothing if `info` cannot be read.
std::optional<Signal> Queued(const GuestThread& self, int number,
                             GuestPtr<Signal> info) {
  if (!self.memory().CanRead(info.address, GuestAbi::kSignalSize)) {
    return std::nullopt;
  }
  Signal signal = self.abi().ReadSignal(info);
  signal.number = number;
  return signal;
}

}  // namespace

SYSTEM_CALL(rt_sigaction, int number, GuestPtr<SignalAction> given,
            GuestPtr<SignalAction> old, size_t size) {
  self.PayForSystemCall();
  if (size != sizeof(SignalSet) || number < 1 || number > kLastSignal ||
      (given && (SignalBit(number) & kUnblockable) != 0)) {
    return -EINVAL;
  }
  const SignalAction before = self.signals().action(number);
  if (given) self.signals().SetAction(number, self.Read(given), self.core());
  self.WriteIfWanted(old, before);
  return 0;
}

SYSTEM_CALL(rt_sigprocmask, int how, GuestPtr<GuestSignalSet> given,
            GuestPtr<GuestSignalSet> old, size_t size) {
  self.PayForSystemCall();
  if (size != sizeof(SignalSet)) return -EINVAL;
  const SignalSet before = self.thread().blocked_signals;
  if (given) {
    if (how < SIG_BLOCK || how > SIG_SETMASK) return -EINVAL;
    SignalSet next = self.Read(given).set;
    if (how == SIG_BLOCK) next |= before;
    if (how == SIG_UNBLOCK) next = before & ~next;
    self.signals().SetBlocked(self.thread(), next);
  }
  self.WriteIfWanted(old, {before});
  return 0;
}

SYSTEM_CALL(rt_sigpending, GuestPtr<GuestSignalSet> pending) {
  if (!pending) return -EFAULT;
  self.PayForSystemCall();
  self.NotePoll();
  const Thread& thread = self.thread();
  self.Write(pending,
             {self.signals().Pending(thread) & thread.blocked_signals});
  return 0;
}

SYSTEM_CALL(rt_sigtimedwait, GuestPtr<GuestSignalSet> wanted,
            GuestPtr<Signal> info, GuestPtr<ClockTime> limit) {
  if (!wanted) return -EFAULT;
  const std::optional<ClockTime> length = self.ReadIfGiven(limit);
  if (length && !length->is_valid()) return -EINVAL;
  Signal signal;
  const Error error = AwaitSignal(self, self.Read(wanted).set,
                                  TimeoutAfter(self, length), signal);
  if (error == Error::kTryAgain) return self.AfterHostCall(-EAGAIN);
  if (error != Error::kNone) return ToResult(error);
  if (info) self.abi().WriteSignal(info, signal);
  return signal.number;
}

SYSTEM_CALL(rt_sigsuspend, GuestPtr<GuestSignalSet> mask) {
  if (!mask) return -EFAULT;
  AwaitHandler(self, self.Read(mask).set);
  return -EINTR;
}

SYSTEM_CALL(pause) {
  AwaitHandler(self, self.thread().blocked_signals);
  return -EINTR;
}

SYSTEM_CALL(sigaltstack, GuestPtr<SignalStack> given,
            GuestPtr<SignalStack> old) {
  self.PayForSystemCall();
  const AlternateStack before = self.thread().alternate_stack;
  const Address stack_pointer = self.simulation().executor().StackPointer();
  const bool in_use = before.Holds(stack_pointer);
  if (const std::optional<SignalStack> next = self.ReadIfGiven(given)) {
    const int mode = next->flags & ~kAutoDisarm;
    if (!in_use && mode != 0 && mode != SS_DISABLE && mode != SS_ONSTACK) {
      return -EINVAL;
    }
    std::optional<AlternateStack> stack;
    if (mode != SS_DISABLE) stack = {next->base, next->size};
    const Error error = SetAlternateStack(self.thread(), stack, stack_pointer);
    if (error != Error::kNone) return ToResult(error);
  }
  const int idle_flags = before.size == 0 ? SS_DISABLE : 0;
  self.WriteIfWanted(
      old, {before.base, in_use ? SS_ONSTACK : idle_flags, before.size});
  return 0;
}

SYSTEM_CALL(kill, int pid, int number) {
  return SendToProcess(self, pid, FromSelf(self, number, Signal::kFromUser));
}

SYSTEM_CALL(tkill, int tid, int number) {
  return SendToThread(self, self.process().pid(), tid,
                      FromSelf(self, number, Signal::kToThread));
}

SYSTEM_CALL(tgkill, int pid, int tid, int number) {
  return SendToThread(self, pid, tid,
                      FromSelf(self, number, Signal::kToThread));
}

SYSTEM_CALL(rt_sigqueueinfo, int pid, int number, GuestPtr<Signal> info) {
  const std::optional<Signal> signal = Queued(self, number, info);
  return signal ? SendToProcess(self, pid, *signal) : -EFAULT;
}

SYSTEM_CALL(rt_tgsigqueueinfo, int pid, int tid, int number,
            GuestPtr<Signal> info) {
  const std::optional<Signal> signal = Queued(self, number, info);
  return signal ? SendToThread(self, pid, tid, *signal) : -EFAULT;
}

}  // namespace rtshim
