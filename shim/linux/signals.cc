// The program's signal calls. Within the process they never reach the host.

#include <signal.h>
#include <sys/resource.h>

#include <cstddef>
#include <cstdint>
#include <ctime>
#include <optional>

#include "shim/simulation/clocks.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/periodic.h"
#include "shim/linux/blocking.h"
#include "shim/linux/dispatch.h"

namespace rtshim {
namespace {

constexpr size_t kLeastAlternateStack = 2048;
constexpr int kAutoDisarm = static_cast<int>(1U << 31);

bool IsQueueFull(const Thread& receiver) {
  const size_t queued = TheProcess().signals.Queued(receiver);
  if (queued == 0) return false;
  rlimit limit{};
  host::Call(SYS_getrlimit, RLIMIT_SIGPENDING, &limit);
  return queued >= limit.rlim_cur;
}

// To `thread`, or to the process if that is null.
int64_t Send(Thread& self, Thread* thread, const Signal& signal) {
  if (thread != nullptr && thread->state == TaskState::kExited) return -ESRCH;
  if (signal.number < 0 || signal.number > kLastSignal) return -EINVAL;
  if (signal.number == 0) {
    Charge(self, Costs().system_call);
    NotePoll(self);
    return 0;
  }
  if (signal.number >= kFirstRealTimeSignal && signal.code != SI_USER &&
      IsQueueFull(thread != nullptr ? *thread : self)) {
    return -EAGAIN;
  }
  Stall(self, Costs().signal_send);
  SendSignal(signal, thread, self.core);
  if (TheKernel().scheduler().IsWanted(self.core)) {
    Stall(self, Costs().signal_preemption);
  }
  return 0;
}

int64_t SendToThread(Thread& self, int pid, int tid, const Signal& signal) {
  if (pid <= 0 || tid <= 0) return -EINVAL;
  Thread* thread = TheProcess().ThreadByTid(tid);
  if (pid != TheProcess().pid || thread == nullptr) return PassToHost(self);
  return Send(self, thread, signal);
}

Signal Queued(int number, const siginfo_t& info) {
  Signal signal = FromSiginfo(info);
  signal.number = number;
  return signal;
}

int64_t AwaitHandler(Thread& self) {
  EndJobAt(self, JobBoundary::kSignalWait);
  if (!HasHandlerToRun(self)) Stall(self, Costs().signal_suspend);
  while (!HasHandlerToRun(self)) Suspend(self, {.kind = WaitKind::kSignal});
  return -EINTR;
}

}  // namespace

SYSTEM_CALL(rt_sigaction, int number, const host::SignalAction* given,
            host::SignalAction* old, size_t size) {
  Charge(self, Costs().system_call);
  if (size != sizeof(SignalSet) || number < 1 || number > kLastSignal ||
      (given != nullptr && (SignalBit(number) & kUnblockable) != 0)) {
    return -EINVAL;
  }
  const host::SignalAction before = TheProcess().actions[number];
  if (given != nullptr) {
    host::SignalAction action = *given;
    action.mask &= ~kUnblockable;
    SetSignalAction(number, action);
  }
  if (old != nullptr) *old = before;
  return 0;
}

SYSTEM_CALL(rt_sigprocmask, int how, const SignalSet* given, SignalSet* old,
            size_t size) {
  Charge(self, Costs().system_call);
  if (size != sizeof(SignalSet)) return -EINVAL;
  const SignalSet before = self.blocked_signals;
  if (given != nullptr) {
    if (how < SIG_BLOCK || how > SIG_SETMASK) return -EINVAL;
    SignalSet next = *given;
    if (how == SIG_BLOCK) next |= before;
    if (how == SIG_UNBLOCK) next = before & ~next;
    TheProcess().signals.SetBlocked(self, next & ~kUnblockable);
  }
  if (old != nullptr) *old = before;
  return 0;
}

SYSTEM_CALL(rt_sigpending, SignalSet* pending) {
  if (pending == nullptr) return -EFAULT;
  Charge(self, Costs().system_call);
  NotePoll(self);
  *pending = TheProcess().signals.Pending(self) & self.blocked_signals;
  return 0;
}

SYSTEM_CALL(rt_sigtimedwait, const SignalSet* set, siginfo_t* info,
            const timespec* limit) {
  if (set == nullptr) return -EFAULT;
  if (limit != nullptr && !IsValid(*limit)) return -EINVAL;
  const SignalSet wanted = *set & ~kUnblockable;
  const Timeout timeout = TimeoutAfter(limit);
  if (timeout.time > TheKernel().now())
    EndJobAt(self, JobBoundary::kSignalWait);
  for (;;) {
    if (const auto signal = TheProcess().signals.Take(self, wanted)) {
      if (info != nullptr) *info = ToSiginfo(*signal);
      BeginJobOnSignal(self, *signal);
      Charge(self, Costs().signal_wait);
      return signal->number;
    }
    if (HasHandlerToRun(self)) return -EINTR;
    if (timeout.time <= TheKernel().now()) return AfterHostCall(self, -EAGAIN);
    Stall(self, Costs().signal_suspend);
    self.awaited_signals = wanted;
    Suspend(self, {.kind = WaitKind::kSignal, .timeout = timeout});
    self.awaited_signals = 0;
  }
}

SYSTEM_CALL(rt_sigsuspend, const SignalSet* mask) {
  if (mask == nullptr) return -EFAULT;
  ReplaceMask(self, mask);
  return AwaitHandler(self);
}

SYSTEM_CALL(pause) {
  ReplaceMask(self, &self.blocked_signals);
  return AwaitHandler(self);
}

SYSTEM_CALL(sigaltstack, const stack_t* given, stack_t* old) {
  Charge(self, Costs().system_call);
  stack_t before = self.alternate_stack;
  const bool in_use = OnAlternateStack(self, &before);
  if (given != nullptr) {
    const int mode = given->ss_flags & ~kAutoDisarm;
    if (in_use) return -EPERM;
    if (mode != 0 && mode != SS_DISABLE && mode != SS_ONSTACK) return -EINVAL;
    if (mode != SS_DISABLE && given->ss_size < kLeastAlternateStack) {
      return -ENOMEM;
    }
    self.alternate_stack = mode == SS_DISABLE
                               ? stack_t{nullptr, SS_DISABLE, 0}
                               : stack_t{given->ss_sp, 0, given->ss_size};
  }
  if (in_use) before.ss_flags = SS_ONSTACK;
  if (old != nullptr) *old = before;
  return 0;
}

SYSTEM_CALL(kill, int pid, int number) {
  if (TheProcess().ThreadByTid(pid) == nullptr) return PassToHost(self);
  return Send(self, nullptr, SignalFromSelf(number, SI_USER));
}

SYSTEM_CALL(tkill, int tid, int number) {
  return SendToThread(self, TheProcess().pid, tid,
                      SignalFromSelf(number, SI_TKILL));
}

SYSTEM_CALL(tgkill, int pid, int tid, int number) {
  return SendToThread(self, pid, tid, SignalFromSelf(number, SI_TKILL));
}

SYSTEM_CALL(rt_sigqueueinfo, int pid, int number, const siginfo_t* info) {
  if (TheProcess().ThreadByTid(pid) == nullptr) return PassToHost(self);
  return Send(self, nullptr, Queued(number, *info));
}

SYSTEM_CALL(rt_tgsigqueueinfo, int pid, int tid, int number,
            const siginfo_t* info) {
  return SendToThread(self, pid, tid, Queued(number, *info));
}

}  // namespace rtshim
