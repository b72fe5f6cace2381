// The birth and the end of threads.
//
// libc makes each thread's stack and TLS as it always does. Its clone() then
// becomes a thread of the model, and one of the executor.

#include <linux/futex.h>
#include <linux/membarrier.h>
#include <linux/prctl.h>
#include <linux/sched.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <utility>
#include <vector>

#include "osmodel/process/lifecycle.h"
#include "shim/linux/handler.h"
#include "shim/linux/processes.h"

namespace rtshim {
namespace {

constexpr size_t kManyThreads = 64;
constexpr size_t kRoomyStack = 64 << 10;

// `request.stack` is the top of the stack.
int64_t CloneThread(GuestThread& self, const clone_args& request) {
  Thread* child =
      CreateThread(self, std::exchange(self.next_start_function, 0));
  if (child == nullptr) return -EAGAIN;
  const auto has = [&](uint64_t flag) { return (request.flags & flag) != 0; };
  if (has(CLONE_PARENT_SETTID)) {
    self.Write(GuestPtr<int32_t>{request.parent_tid}, child->tid);
  }
  if (has(CLONE_CHILD_SETTID)) {
    self.Write(GuestPtr<int32_t>{request.child_tid}, child->tid);
  }
  if (has(CLONE_CHILD_CLEARTID)) child->clear_tid = request.child_tid;
  ThreadStart start{request.stack, request.stack_size};
  if (has(CLONE_SETTLS)) start.tls = request.tls;
  self.simulation().executor().AddThread(*child, start);
  return child->tid;
}

std::vector<RobustFutex> RobustFutexesOf(const GuestThread& self,
                                         const Thread& thread) {
  std::vector<RobustFutex> futexes;
  if (thread.robust_list == 0) return futexes;
  const auto head = self.Read(GuestPtr<RobustListHead>{thread.robust_list});
  // The lowest bit of a link says that it leads to an inheriting futex.
  for (Address link = head.first; futexes.size() < ROBUST_LIST_LIMIT;) {
    const Address entry = link & ~Address{1};
    if (entry == thread.robust_list || entry == 0) break;
    futexes.push_back({self.WordAt(entry + head.futex_offset), link != entry});
    link = self.Read(GuestPtr<GuestWord>{entry}).value;
  }
  return futexes;
}

[[noreturn]] void EndProcess(GuestThread& self, int status) {
  self.simulation().End(
      {.cause = Ending::Cause::kExit, .status = status & 0xff});
}

}  // namespace

SYSTEM_CALL(clone, uint64_t flags, Address stack, Address parent_tid,
            Address child_tid, Address tls) {
  if ((flags & CLONE_THREAD) == 0) return CloneProcess(self, flags, stack);
  clone_args request{};
  request.flags = flags;
  request.stack = stack;
  request.parent_tid = parent_tid;
  request.child_tid = child_tid;
  request.tls = tls;
  return CloneThread(self, request);
}

SYSTEM_CALL(clone3, Address given, size_t size) {
  clone_args request{};
  std::memcpy(&request, self.memory().At(given),
              std::min(size, sizeof(request)));
  // Callers then use clone().
  if ((request.flags & CLONE_THREAD) == 0) return -ENOSYS;
  // Stacks that all start at one offset in a page fight for the same few sets
  // of the host's caches.
  const size_t count = self.process().threads().size();
  if (count > kManyThreads && request.stack_size > kRoomyStack) {
    request.stack_size -= count * 7 % 64 * 64;
  }
  request.stack += request.stack_size;
  return CloneThread(self, request);
}

SYSTEM_CALL(exit, int status) {
  if (self.kernel().live_tasks() == 1) EndProcess(self, status);
  const Thread& thread = self.thread();
  ExitThread(self, RobustFutexesOf(self, thread),
             thread.clear_tid != 0
                 ? std::optional(self.WordAt(thread.clear_tid))
                 : std::nullopt);
  self.simulation().executor().RemoveThread();
  self.AwaitTurn();
  __builtin_unreachable();
}

SYSTEM_CALL(exit_group, int status) {
  // Only another process can still care.
  if (!self.process().shared_mappings().empty()) {
    for (const Thread& thread : self.process().threads()) {
      if (!thread.is_alive()) continue;
      AbandonFutexes(self.kernel(), thread, RobustFutexesOf(self, thread));
    }
  }
  EndProcess(self, status);
}

SYSTEM_CALL(prctl, int option, Address argument) {
  Thread& thread = self.thread();
  switch (option) {
    case PR_SET_NAME:
      Rename(self, thread, self.memory().String(argument, kLongestThreadName));
      return 0;
    case PR_GET_NAME:
      std::strncpy(self.memory().At(argument), thread.name.c_str(),
                   kLongestThreadName + 1);
      return 0;
    case PR_SET_TIMERSLACK:
      thread.timer_slack =
          argument == 0 ? self.simulation().target().os.timer_slack
                        : Duration::Nanos(static_cast<int64_t>(argument));
      return 0;
    case PR_GET_TIMERSLACK:
      return thread.timer_slack.nanos();
    case PR_SET_SYSCALL_USER_DISPATCH:
      return -EINVAL;
    default:
      return self.PassToHost();
  }
}

SYSTEM_CALL(gettid) { return self.tid(); }

SYSTEM_CALL(set_tid_address, Address address) {
  self.thread().clear_tid = address;
  return self.tid();
}

SYSTEM_CALL(set_robust_list, Address head) {
  self.thread().robust_list = head;
  // If the process is killed, the host can tidy up after its first thread.
  return &self.thread() == &self.process().leader() ? self.CallHost() : 0;
}

SYSTEM_CALL(get_robust_list, int tid, GuestPtr<GuestWord> head,
            GuestPtr<GuestWord> size) {
  const Thread* thread =
      tid == 0 ? &self.thread() : self.process().ThreadByTid(tid);
  if (thread == nullptr) return self.CallHost();
  self.Write(head, {thread->robust_list});
  self.Write(size, {self.abi().SizeOf<RobustListHead>()});
  return 0;
}

// libc insists on success. The area stays marked as not registered.
SYSTEM_CALL(rseq) { return 0; }

SYSTEM_CALL(membarrier, int command) {
  return command == MEMBARRIER_CMD_QUERY ? self.CallHost() : 0;
}

}  // namespace rtshim
