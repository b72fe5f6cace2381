// Message queues and System V's semaphores. The objects are the host's, and the
// waits are the model's.

#include <fcntl.h>
#include <mqueue.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/stat.h>

#include <algorithm>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "osmodel/sched/wait_queue.h"
#include "shim/simulation/clocks.h"
#include "shim/linux/blocking.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/files.h"

namespace rtshim {
namespace {

constexpr timespec kLongAgo{};
constexpr size_t kMostOperations = 500;

// As on Linux, a message goes straight to a thread that waits for it. So no
// other thread can take it first, and there is no notification.
struct Receiver {
  Thread* thread;
  ino_t queue;
  char* buffer;
  unsigned* priority;
  int64_t size = -1;
};

std::vector<Receiver*>& Receivers() {
  static auto& receivers = *new std::vector<Receiver*>();
  return receivers;
}

ino_t QueueAt(int fd) {
  struct stat status{};
  host::Call(SYS_fstat, fd, &status);
  return status.st_ino;
}

bool HandOver(Thread& self, int fd, std::span<const char> message,
              unsigned priority) {
  mq_attr attributes{};
  if (Receivers().empty() || priority >= MQ_PRIO_MAX ||
      host::Call(SYS_mq_getsetattr, fd, nullptr, &attributes) != 0 ||
      attributes.mq_curmsgs > 0 ||
      message.size() > static_cast<size_t>(attributes.mq_msgsize) ||
      (host::Call(SYS_fcntl, fd, F_GETFL) & O_ACCMODE) == O_RDONLY) {
    return false;
  }
  const ino_t queue = QueueAt(fd);
  Receiver* best = nullptr;
  for (Receiver* receiver : Receivers()) {
    if (receiver->queue == queue &&
        receiver->thread->state == TaskState::kBlocked &&
        (best == nullptr ||
         WaitingRank(*receiver->thread) < WaitingRank(*best->thread))) {
      best = receiver;
    }
  }
  if (best == nullptr) return false;
  std::ranges::copy(message, best->buffer);
  if (best->priority != nullptr) *best->priority = priority;
  best->size = static_cast<int64_t>(message.size());
  TheKernel().Wake(*best->thread, WakeReason::kWoken, self.core);
  return true;
}

Timeout TimeoutAt(const timespec* date) {
  return date == nullptr ? Timeout() : Clock::Calendar().TimeoutAt(*date);
}

// System V's calls are never restarted.
int64_t RetryOnce(Thread& self, absl::FunctionRef<int64_t()> attempt,
                  Timeout timeout = {}) {
  const int64_t result = Retry(self, attempt, timeout);
  if (result == -ETIMEDOUT) return -EAGAIN;
  return result == kRestart ? -EINTR : result;
}

int64_t OperateOnSemaphores(Thread& self, int id, const sembuf* given,
                            size_t count, const timespec* limit) {
  if (limit != nullptr && !IsValid(*limit)) return -EINVAL;
  if (given == nullptr || count > kMostOperations) return PassToHost(self);
  std::vector<sembuf> operations(given, given + count);
  bool waits = false;
  for (sembuf& operation : operations) {
    waits |= operation.sem_op <= 0 && (operation.sem_flg & IPC_NOWAIT) == 0;
    operation.sem_flg |= IPC_NOWAIT;
  }
  if (!waits) return PassToHost(self);
  return RetryOnce(
      self, [&] { return host::Call(SYS_semop, id, operations.data(), count); },
      TimeoutAfter(limit));
}

}  // namespace

SYSTEM_CALL(mq_open, const char* /*name*/, int flags) {
  const bool alone = !TheProcess().outside.HasRelatives();
  const bool known = std::ranges::any_of(KnownFiles(), [](const auto& entry) {
    return entry.second.partner == Partner::kMostLikelyThread;
  });
  const Partner partner = alone && ((flags & O_CREAT) != 0 || known)
                              ? Partner::kMostLikelyThread
                              : Partner::kOutside;
  return AfterHostCall(self, NoteOpened(CallHost(self), partner));
}

SYSTEM_CALL(mq_timedsend, int fd, const char* message, size_t size,
            unsigned priority, const timespec* date) {
  if (date != nullptr && !IsValid(*date)) return -EINVAL;
  for (;;) {
    if (HandOver(self, fd, {message, size}, priority))
      return AfterHostCall(self, 0);
    const int64_t result =
        host::Call(SYS_mq_timedsend, fd, message, size, priority, &kLongAgo);
    if (result != -ETIMEDOUT && result != -EINTR)
      return AfterHostCall(self, result);
    if (const int64_t error = AwaitFile(self, fd, POLLOUT, TimeoutAt(date))) {
      return error;
    }
  }
}

SYSTEM_CALL(mq_timedreceive, int fd, char* buffer, size_t size,
            unsigned* priority, const timespec* date) {
  if (date != nullptr && !IsValid(*date)) return -EINVAL;
  for (;;) {
    const int64_t result =
        host::Call(SYS_mq_timedreceive, fd, buffer, size, priority, &kLongAgo);
    if (result != -ETIMEDOUT && result != -EINTR)
      return AfterHostCall(self, result);
    Receiver receiver{&self, QueueAt(fd), buffer, priority};
    Receivers().push_back(&receiver);
    const int64_t error = AwaitFile(self, fd, POLLIN, TimeoutAt(date));
    std::erase(Receivers(), &receiver);
    if (receiver.size >= 0) return AfterHostCall(self, receiver.size);
    if (error != 0) return error;
  }
}

SYSTEM_CALL(msgsnd, int id, const void* message, size_t size, int flags) {
  if ((flags & IPC_NOWAIT) != 0) return PassToHost(self);
  return RetryOnce(self, [&] {
    return host::Call(SYS_msgsnd, id, message, size, flags | IPC_NOWAIT);
  });
}

SYSTEM_CALL(msgrcv, int id, void* message, size_t size, int64_t type,
            int flags) {
  if ((flags & IPC_NOWAIT) != 0) return PassToHost(self);
  return RetryOnce(self, [&] {
    const int64_t result =
        host::Call(SYS_msgrcv, id, message, size, type, flags | IPC_NOWAIT);
    return result == -ENOMSG ? -EAGAIN : result;
  });
}

SYSTEM_CALL(semop, int id, const sembuf* operations, size_t count) {
  return OperateOnSemaphores(self, id, operations, count, nullptr);
}

SYSTEM_CALL(semtimedop, int id, const sembuf* operations, size_t count,
            const timespec* limit) {
  return OperateOnSemaphores(self, id, operations, count, limit);
}

}  // namespace rtshim
