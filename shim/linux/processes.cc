#include "shim/linux/processes.h"

#include <absl/functional/function_ref.h>
#include <sched.h>
#include <sys/wait.h>

#include <cerrno>

#include "base/host/call.h"
#include "base/host/process.h"
#include "shim/linux/blocking.h"
#include "shim/linux/handler.h"

namespace rtshim {
namespace {

// Runs `clone`, which returns in both processes unless they share memory.
int64_t Fork(GuestThread& self, Address stack,
             absl::FunctionRef<int64_t()> clone) {
  self.host_waits().ForwardSignals();
  host::SetSignalMask(~SignalSet{0});
  const int64_t child = clone();
  if (child >= 0) self.process().ShareWithRelative();
  if (child > 0) self.host_waits().NoteChild();
  if (child == 0) {
    self.simulation().executor().BecomeChild(stack);
    self.simulation().BecomeChild(self.thread());
  }
  host::SetSignalMask(0);
  self.PayOnReturn(self.costs().thread_create);
  return child;
}

int64_t PollChildren(GuestThread& self) {
  self.NotePoll();
  return self.PassToHost();
}

}  // namespace

int64_t CloneProcess(GuestThread& self, uint64_t flags, Address stack) {
  if ((flags & CLONE_VM) != 0 && (flags & CLONE_VFORK) == 0) {
    self.simulation().Fail(
        "a process that shares its memory (CLONE_VM) cannot be simulated; use "
        "a "
        "thread");
  }
  if ((flags & CLONE_VM) != 0 && stack != 0) {
    // posix_spawn: its child only makes system calls, which reach the host.
    return Fork(self, stack,
                [&] { return self.simulation().executor().Spawn(); });
  }
  self.call.arguments[0] &= ~(CLONE_VM | CLONE_VFORK);
  self.call.arguments[1] = 0;
  return Fork(self, stack, [&] { return self.CallHost(); });
}

SYSTEM_CALL(fork) {
  return Fork(self, 0, [] { return host::Call(SYS_fork); });
}

// Its child would run the simulation in the parent's memory.
SYSTEM_CALL(vfork) { return sys::fork(self); }

SYSTEM_CALL(wait4, int /*pid*/, Address /*status*/, int options) {
  if ((options & WNOHANG) != 0) return PollChildren(self);
  return Retry(self, [&] {
    const int64_t result = self.CallHostWith(2, WNOHANG);
    return result == 0 ? -EAGAIN : result;
  });
}

SYSTEM_CALL(waitid, int type, int id, GuestPtr<Signal> /*info*/, int options) {
  if ((options & WNOHANG) != 0) return PollChildren(self);
  return Retry(self, [&] {
    // The program need not have given a place that tells whether there is news.
    siginfo_t news{};
    const int64_t error = host::Call(SYS_waitid, type, id, &news,
                                     options | WNOHANG | WNOWAIT, nullptr);
    return error == 0 && news.si_pid == 0 ? -EAGAIN
                                          : self.CallHostWith(3, WNOHANG);
  });
}

}  // namespace rtshim
