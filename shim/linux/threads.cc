// The birth and the end of threads.
//
// libc makes each thread's stack and TLS as it always does. Its clone() then
// becomes a task of the model and a context on this host thread.

#include <linux/futex.h>
#include <linux/membarrier.h>
#include <linux/sched.h>
#include <sys/prctl.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>
#include <utility>

#include "shim/simulation/ending.h"
#include "shim/simulation/rules.h"
#include "shim/simulation/waiting.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/futex.h"
#include "shim/linux/processes.h"

namespace rtshim {
namespace {

constexpr size_t kManyThreads = 64;
constexpr size_t kRoomyStack = 64 << 10;

void BeginThread(void* stack) {
  Thread& self = *Worker::Current().thread;
  Charge(self, Costs().thread_start);
  Leave(self);
  rtshim_resume_child(self.birth_registers.data(), stack);
}

// `request.stack` is the top of the stack.
int64_t CloneThread(Thread& self, const clone_args& request) {
  Process& process = TheProcess();
  if (self.request.parameters.policy == Policy::kDeadline &&
      !self.request.reset_on_fork) {
    return -EAGAIN;
  }
  if (process.kernel.live_tasks() >= kMostThreads) {
    WarnOnce("at most " + std::to_string(kMostThreads) +
             " threads can be alive at once; pthread_create fails with EAGAIN");
    return -EAGAIN;
  }
  const auto has = [&](uint64_t flag) { return (request.flags & flag) != 0; };
  Thread& child =
      process.NewThread(has(CLONE_SETTLS) ? request.tls : self.fs_base);
  auto* child_tid = host::FromRegister<uint32_t*>(request.child_tid);
  if (has(CLONE_PARENT_SETTID)) {
    *host::FromRegister<int*>(request.parent_tid) = child.tid;
  }
  if (has(CLONE_CHILD_SETTID)) *child_tid = child.tid;
  if (has(CLONE_CHILD_CLEARTID)) child.clear_tid = child_tid;
  child.name = self.name;
  child.start_function = std::exchange(self.next_start_function, nullptr);
  child.request = InheritedRequest(self);
  child.timer_slack = self.timer_slack;
  child.blocked_signals = self.blocked_signals;
  child.stack_bottom = request.stack - request.stack_size;

  const mcontext_t& machine = self.call.trap->uc_mcontext;
  std::ranges::copy(machine.gregs, child.birth_registers.begin());
  auto* stack = host::FromRegister<void*>(request.stack);
  child.context.Prepare(stack, BeginThread, stack, machine.fpregs->mxcsr,
                        machine.fpregs->cwd);
  ApplyRequest(child);
  child.runnable_at =
      process.kernel.scheduler().Stall(self.core, Costs().thread_create);
  process.kernel.Start(child);
  return child.tid;
}

}  // namespace

SYSTEM_CALL(clone, uint64_t flags, uint64_t stack, uint64_t parent_tid,
            uint64_t child_tid, uint64_t tls) {
  if ((flags & CLONE_THREAD) == 0) {
    return CloneProcess(self, flags, host::FromRegister<void*>(stack),
                        host::FromRegister<uint32_t*>(child_tid));
  }
  clone_args request{};
  request.flags = flags;
  request.stack = stack;
  request.parent_tid = parent_tid;
  request.child_tid = child_tid;
  request.tls = tls;
  return CloneThread(self, request);
}

SYSTEM_CALL(clone3, const clone_args* given, size_t size) {
  clone_args request{};
  std::memcpy(&request, given, std::min(size, sizeof(request)));
  // Callers then use clone().
  if ((request.flags & CLONE_THREAD) == 0) return -ENOSYS;
  // Stacks that all start at one offset in a page fight for the same few sets
  // of the host's caches.
  const size_t count = TheProcess().threads.size();
  if (count > kManyThreads && request.stack_size > kRoomyStack) {
    request.stack_size -= count * 7 % 64 * 64;
  }
  request.stack += request.stack_size;
  return CloneThread(self, request);
}

SYSTEM_CALL(exit, int status) {
  Process& process = TheProcess();
  if (process.kernel.live_tasks() == 1) {
    End({.cause = Ending::Cause::kExit, .status = status & 0xff});
  }
  Stall(self, Costs().thread_exit);
  AbandonRobustFutexes(self);
  if (self.clear_tid != nullptr) {
    *self.clear_tid = 0;
    WakeWaiters(self, self.clear_tid, 1);
  }
  process.signals.SetBlocked(self, ~SignalSet{0});
  process.threads_by_handle.erase(self.fs_base);
  process.kernel.Exit(self);
  Worker::Current().fs_base = 0;
  Await(self);
  __builtin_unreachable();
}

SYSTEM_CALL(exit_group, int status) {
  Process& process = TheProcess();
  // Only another process can still care.
  if (!process.shared_mappings.empty()) {
    for (Thread& thread : process.threads) {
      if (thread.state != TaskState::kExited) AbandonRobustFutexes(thread);
    }
  }
  End({.cause = Ending::Cause::kExit, .status = status & 0xff});
}

SYSTEM_CALL(prctl, int option, char* argument) {
  switch (option) {
    case PR_SET_NAME:
      Rename(self, argument);
      return 0;
    case PR_GET_NAME:
      std::strncpy(argument, self.name.c_str(), kLongestThreadName + 1);
      return 0;
    case PR_SET_TIMERSLACK:
      self.timer_slack = argument == nullptr
                             ? TheProcess().target.os.timer_slack
                             : Duration::Nanos(host::ToRegister(argument));
      return 0;
    case PR_GET_TIMERSLACK:
      return self.timer_slack.nanos();
    case PR_SET_SYSCALL_USER_DISPATCH:
      return -EINVAL;
    default:
      return PassToHost(self);
  }
}

SYSTEM_CALL(gettid) { return self.tid; }

SYSTEM_CALL(set_tid_address, uint32_t* address) {
  self.clear_tid = address;
  return self.tid;
}

SYSTEM_CALL(set_robust_list, void* head) {
  self.robust_list = head;
  // If the process is killed, the host can tidy up after its first thread.
  return &self == TheProcess().leader ? CallHost(self) : 0;
}

SYSTEM_CALL(get_robust_list, int tid, void** head, size_t* size) {
  const Thread* thread = tid == 0 ? &self : TheProcess().ThreadByTid(tid);
  if (thread == nullptr) return CallHost(self);
  *head = thread->robust_list;
  *size = sizeof(robust_list_head);
  return 0;
}

// libc insists on success. The area stays marked as not registered.
SYSTEM_CALL(rseq) { return 0; }

SYSTEM_CALL(membarrier, int command) {
  return command == MEMBARRIER_CMD_QUERY ? CallHost(self) : 0;
}

}  // namespace rtshim
