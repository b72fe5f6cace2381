// Message queues and System V's semaphores. The objects are the host's, and the
// waits are the model's.

#include <absl/functional/function_ref.h>
#include <fcntl.h>
#include <mqueue.h>
#include <sys/sem.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <ctime>
#include <optional>
#include <span>
#include <vector>

#include "base/host/call.h"
#include "shim/linux/blocking.h"
#include "shim/linux/file_events.h"
#include "shim/linux/handler.h"
#include "shim/linux/results.h"

namespace rtshim {
namespace {

constexpr timespec kLongAgo{};
constexpr size_t kMostOperations = 500;

ino_t QueueAt(int fd) {
  struct stat status{};
  host::Call(SYS_fstat, fd, &status);
  return status.st_ino;
}

// False unless the host would take the message, and a thread waits for it.
bool PassToReceiver(GuestThread& self, int fd, std::span<const char> message,
                    unsigned priority) {
  MessageReceivers& receivers = self.guest().message_receivers();
  mq_attr attributes{};
  return !receivers.empty() && priority < MQ_PRIO_MAX &&
         host::Call(SYS_mq_getsetattr, fd, nullptr, &attributes) == 0 &&
         attributes.mq_curmsgs == 0 &&
         message.size() <= static_cast<size_t>(attributes.mq_msgsize) &&
         (host::Call(SYS_fcntl, fd, F_GETFL) & O_ACCMODE) != O_RDONLY &&
         receivers.Pass(self, QueueAt(fd),
                        {{message.begin(), message.end()}, priority});
}

PlaceId EventsOf(GuestThread& self, int fd) {
  FileTraffic& traffic = self.files().At(fd).traffic;
  if (traffic.inbox == 0)
    traffic.inbox = PlaceOf(Outside::kMessageQueues, QueueAt(fd));
  return traffic.inbox;
}

int64_t AfterSending(GuestThread& self, int fd, unsigned priority,
                     int64_t result) {
  if (result == 0 && FollowsEvents(self))
    SendEvent(self, EventsOf(self, fd), 1, static_cast<int>(priority));
  return self.AfterHostCall(result);
}

int64_t AfterReceiving(GuestThread& self, int fd, int64_t result) {
  if (result >= 0 && FollowsEvents(self)) {
    EventsOf(self, fd);
    NoteTaken(self, fd, 1);
  }
  return self.AfterHostCall(result);
}

int64_t AwaitQueue(GuestThread& self, int fd, int16_t events,
                   std::optional<ClockTime> date) {
  return AwaitFile(
      self, fd, events,
      date ? self.kernel().CalendarClock().TimeoutAt(*date) : Timeout());
}

// System V's calls are never restarted.
int64_t RetryOnce(GuestThread& self, absl::FunctionRef<int64_t()> attempt,
                  Timeout timeout = {}) {
  const int64_t result = Retry(self, attempt, timeout);
  if (result == -ETIMEDOUT) return -EAGAIN;
  return result == kRestart ? -EINTR : result;
}

int64_t OperateOnSemaphores(GuestThread& self, int id, Address address,
                            size_t count, std::optional<ClockTime> limit) {
  if (limit && !limit->is_valid()) return -EINVAL;
  if (address == 0 || count > kMostOperations) return self.PassToHost();
  const auto* given = self.memory().At<sembuf>(address);
  std::vector<sembuf> operations(given, given + count);
  bool waits = false;
  for (sembuf& operation : operations) {
    waits |= operation.sem_op <= 0 && (operation.sem_flg & IPC_NOWAIT) == 0;
    operation.sem_flg |= IPC_NOWAIT;
  }
  const auto queue = [&](const sembuf& operation) {
    return PlaceOf(
        Outside::kSystemVSemaphores,
        uint64_t{static_cast<uint32_t>(id)} << 16 | operation.sem_num);
  };
  const Timeout timeout = TimeoutAfter(self, limit);
  std::optional<EventWait> wait;
  if (waits) wait.emplace(self, queue(operations.front()), timeout);
  const int64_t error =
      !waits ? self.PassToHost()
             : RetryOnce(
                   self,
                   [&] {
                     return host::Call(SYS_semop, id, operations.data(), count);
                   },
                   timeout);
  if (wait && error == -EAGAIN) wait->TimedOut();
  for (const sembuf& operation : operations) {
    if (error == 0 && operation.sem_op > 0)
      SendEvent(self, queue(operation), operation.sem_op);
    if (error == 0 && operation.sem_op < 0) {
      TakeEvents(self, queue(operation), -operation.sem_op,
                 queue(operations.front()), {waits, Evidence::kWeak});
    }
  }
  return error;
}

}  // namespace

SYSTEM_CALL(mq_open, Address /*name*/, int flags) {
  const bool alone = !self.host_waits().HasRelatives();
  const bool known =
      std::ranges::any_of(self.files().table().all(), [](const auto& entry) {
        return entry.second.partner == Partner::kMostLikelyThread;
      });
  const Partner partner = alone && ((flags & O_CREAT) != 0 || known)
                              ? Partner::kMostLikelyThread
                              : Partner::kOutside;
  return self.AfterHostCall(self.files().NoteOpened(self.CallHost(), partner));
}

SYSTEM_CALL(mq_timedsend, int fd, Address address, size_t size,
            unsigned priority, GuestPtr<ClockTime> limit) {
  const std::optional<ClockTime> date = self.ReadIfGiven(limit);
  if (date && !date->is_valid()) return -EINVAL;
  const std::span<char> message = self.memory().Bytes(address, size);
  while (!PassToReceiver(self, fd, message, priority)) {
    const int64_t result = host::Call(SYS_mq_timedsend, fd, message.data(),
                                      size, priority, &kLongAgo);
    if (result != -ETIMEDOUT && result != -EINTR)
      return AfterSending(self, fd, priority, result);
    if (const int64_t error = AwaitQueue(self, fd, POLLOUT, date)) return error;
  }
  return AfterSending(self, fd, priority, 0);
}

SYSTEM_CALL(mq_timedreceive, int fd, Address address, size_t size,
            GuestPtr<uint32_t> priority, GuestPtr<ClockTime> limit) {
  const std::optional<ClockTime> date = self.ReadIfGiven(limit);
  if (date && !date->is_valid()) return -EINVAL;
  char* const buffer = self.memory().At(address);
  MessageReceivers& receivers = self.guest().message_receivers();
  for (;;) {
    const int64_t result =
        host::Call(SYS_mq_timedreceive, fd, buffer, size,
                   self.memory().At(priority.address), &kLongAgo);
    if (result != -ETIMEDOUT && result != -EINTR)
      return AfterReceiving(self, fd, result);
    MessageReceiver receiver{self.thread(), QueueAt(fd)};
    receivers.Add(receiver);
    const int64_t error = AwaitQueue(self, fd, POLLIN, date);
    receivers.Remove(receiver);
    if (const auto& message = receiver.message) {
      std::ranges::copy(message->text, buffer);
      self.WriteIfWanted(priority, message->priority);
      return AfterReceiving(self, fd, std::ssize(message->text));
    }
    if (error != 0) return error;
  }
}

SYSTEM_CALL(msgsnd, int id, Address /*message*/, size_t /*size*/, int flags) {
  const int64_t error =
      (flags & IPC_NOWAIT) != 0
          ? self.PassToHost()
          : RetryOnce(self, [&] { return self.CallHostWith(3, IPC_NOWAIT); });
  if (error == 0) SendEvent(self, PlaceOf(Outside::kSystemVQueues, id));
  return error;
}

SYSTEM_CALL(msgrcv, int id, Address /*message*/, size_t /*size*/,
            int64_t /*type*/, int flags) {
  const PlaceId queue = PlaceOf(Outside::kSystemVQueues, id);
  const bool waits = (flags & IPC_NOWAIT) == 0;
  if (waits) EndJobAt(self, queue);
  const int64_t size = !waits ? self.PassToHost() : RetryOnce(self, [&] {
    const int64_t result = self.CallHostWith(4, IPC_NOWAIT);
    return result == -ENOMSG ? -EAGAIN : result;
  });
  if (size >= 0) TakeEvents(self, queue, 1, queue, {.waits = waits});
  return size;
}

SYSTEM_CALL(semop, int id, Address operations, size_t count) {
  return OperateOnSemaphores(self, id, operations, count, std::nullopt);
}

SYSTEM_CALL(semtimedop, int id, Address operations, size_t count,
            GuestPtr<ClockTime> limit) {
  return OperateOnSemaphores(self, id, operations, count,
                             self.ReadIfGiven(limit));
}

}  // namespace rtshim
