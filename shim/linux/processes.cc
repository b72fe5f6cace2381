#include "shim/linux/processes.h"

#include <linux/sched.h>
#include <sched.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstdint>
#include <vector>

#include "shim/simulation/ending.h"
#include "shim/native/host_signals.h"
#include "shim/simulation/rules.h"
#include "shim/native/watchdog.h"
#include "shim/linux/blocking.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/files.h"

namespace rtshim {
namespace {

constinit std::vector<void (*)()>* fork_resets = nullptr;

void ShareWithRelative() {
  MarkFilesShared();
  for (SharedMapping& mapping : TheProcess().shared_mappings) {
    mapping.partner = Partner::kOutside;
  }
}

void BecomeChild(Thread& self) {
  Process& process = TheProcess();
  process.pid = static_cast<int>(host::Call(SYS_getpid));
  process.owner = false;
  process.flights = nullptr;
  // Locks in shared memory tell their owners apart by tid.
  process.first_tid = 5'000'000 + (1 + process.pid % 9973) * 100'000;
  process.leader = &self;
  self.tid = process.pid;
  process.outside.BecomeChild();
  for (Thread& thread : process.threads) {
    if (&thread == &self || thread.state == TaskState::kExited) continue;
    process.threads_by_handle.erase(thread.fs_base);
    process.kernel.Exit(thread);
  }
  if (fork_resets != nullptr) {
    for (const auto reset : *fork_resets) reset();
  }
  process.signals.Clear();
  self.signals = SignalQueue();
  DropHostSignals();
  process.inherited_cpu_time = process.kernel.TotalCpuTime();
  self.statistics = TaskStatistics();
  self.request = InheritedRequest(self);
  ApplyRequest(self);
  process.meter.ForgetHostTime();
  TrapSystemCalls();
  StartWatchdog();
}

// Runs `clone`, which returns in both processes unless they share memory.
int64_t Fork(Thread& self, absl::FunctionRef<int64_t()> clone) {
  ForwardHostSignals();
  host::SetSignalMask(~SignalSet{0});
  const int64_t child = clone();
  if (child >= 0) ShareWithRelative();
  if (child == 0) BecomeChild(self);
  if (child > 0) TheProcess().outside.NoteChild();
  host::SetSignalMask(0);
  Charge(self, Costs().thread_create);
  return child;
}

int64_t PollChildren(Thread& self) {
  NotePoll(self);
  return PassToHost(self);
}

}  // namespace

void AtFork(void (*reset)()) {
  if (fork_resets == nullptr) fork_resets = new std::vector<void (*)()>();
  fork_resets->push_back(reset);
}

SchedulingRequest InheritedRequest(const Thread& parent) {
  SchedulingRequest request = parent.request;
  if (request.reset_on_fork) {
    const int nice = std::max(request.parameters.nice, 0);
    request = {.parameters = {}, .affinity = request.affinity};
    request.parameters.nice = nice;
  }
  return request;
}

int64_t CloneProcess(Thread& self, uint64_t flags, void* stack,
                     uint32_t* child_tid) {
  greg_t* registers = self.call.trap->uc_mcontext.gregs;
  if ((flags & CLONE_VM) != 0 && (flags & CLONE_VFORK) == 0) {
    Fail(
        "a process that shares its memory (CLONE_VM) cannot be simulated; "
        "use a thread");
  }
  if ((flags & CLONE_VM) != 0 && stack != nullptr) {
    // posix_spawn: its child only makes system calls, which reach the host.
    return Fork(self, [&] { return rtshim_host_spawn(registers); });
  }
  const int64_t child = Fork(self, [&] {
    return host::Call(SYS_clone, flags & ~uint64_t{CLONE_VM | CLONE_VFORK},
                      nullptr, self.call.arguments[2], child_tid,
                      self.call.arguments[4]);
  });
  if (child == 0 && stack != nullptr) {
    registers[REG_RSP] = host::ToRegister(stack);
  }
  return child;
}

SYSTEM_CALL(fork) {
  return Fork(self, [] { return host::Call(SYS_fork); });
}

// Its child would run the simulation in the parent's memory.
SYSTEM_CALL(vfork) { return sys::fork(self); }

SYSTEM_CALL(wait4, int pid, int* status, int options, rusage* usage) {
  if ((options & WNOHANG) != 0) return PollChildren(self);
  return Retry(self, [&] {
    const int64_t result =
        host::Call(SYS_wait4, pid, status, options | WNOHANG, usage);
    return result == 0 ? -EAGAIN : result;
  });
}

SYSTEM_CALL(waitid, int type, int id, siginfo_t* info, int options,
            rusage* usage) {
  siginfo_t unwanted{};
  if (info == nullptr) info = &unwanted;
  if ((options & WNOHANG) != 0) return PollChildren(self);
  return Retry(self, [&] {
    const int64_t result =
        host::Call(SYS_waitid, type, id, info, options | WNOHANG, usage);
    return result == 0 && info->si_pid == 0 ? -EAGAIN : result;
  });
}

}  // namespace rtshim
