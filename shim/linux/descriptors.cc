// The calls that make, copy, lock and close descriptors.

#include <fcntl.h>
#include <linux/close_range.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <set>
#include <tuple>
#include <utility>

#include "base/host/call.h"
#include "shim/linux/blocking.h"
#include "shim/linux/handler.h"

namespace rtshim {
namespace {

int64_t NoteCopy(GuestThread& self, int from, int64_t to) {
  Files& files = self.files();
  if (to >= 0 && to != from)
    files.table().Set(static_cast<int>(to), files.At(from));
  return self.AfterHostCall(to);
}

// The call makes two files that are connected to each other.
int64_t MakePair(GuestThread& self, GuestPtr<int32_t> ends) {
  const int64_t error = self.CallHost();
  auto queues = self.files().NewConnection();
  for (size_t end = 0; error == 0 && end < 2; ++end) {
    const int fd = self.Read(self.abi().Element(ends, end));
    self.files().NoteOpened(fd, Partner::kThread);
    FileTraffic& traffic = self.files().At(fd).traffic;
    std::tie(traffic.inbox, traffic.outbox) = queues;
    std::swap(queues.first, queues.second);
  }
  return self.AfterHostCall(error);
}

}  // namespace

SYSTEM_CALL(close, int fd) {
  if (self.files().own().contains(fd)) return -EBADF;
  self.files().table().Close(fd);
  return self.PassToHost();
}

SYSTEM_CALL(close_range, unsigned first, unsigned last, unsigned flags) {
  if (first > last || (flags & CLOSE_RANGE_CLOEXEC) != 0)
    return self.PassToHost();
  self.files().table().CloseRange(first, last);
  std::set<int64_t> spared = self.files().own();
  spared.insert(int64_t{last} + 1);
  int64_t next = first;
  for (const int64_t fd : spared) {
    if (fd > next && next <= last) {
      host::Call(SYS_close_range, next, std::min<int64_t>(fd - 1, last), 0);
    }
    next = std::max(next, fd + 1);
  }
  return self.AfterHostCall(0);
}

SYSTEM_CALL(dup, int from) { return NoteCopy(self, from, self.CallHost()); }

SYSTEM_CALL(dup2, int from, int to) {
  if (self.files().own().contains(to)) return -EBUSY;
  return NoteCopy(self, from, self.CallHost());
}

SYSTEM_CALL(dup3) { return sys::dup2(self); }

SYSTEM_CALL(fcntl, int fd, int command) {
  if (command == F_DUPFD || command == F_DUPFD_CLOEXEC) {
    return NoteCopy(self, fd, self.CallHost());
  }
  if (command != F_SETLKW && command != F_OFD_SETLKW) return self.PassToHost();
  self.call.arguments[1] = command == F_SETLKW ? F_SETLK : F_OFD_SETLK;
  return Retry(self, [&] {
    const int64_t error = self.CallHost();
    return error == -EACCES ? -EAGAIN : error;
  });
}

SYSTEM_CALL(flock, int /*fd*/, int operation) {
  if ((operation & LOCK_NB) != 0) return self.PassToHost();
  return Retry(self, [&] { return self.CallHostWith(1, LOCK_NB); });
}

SYSTEM_CALL(pipe, GuestPtr<int32_t> ends) { return MakePair(self, ends); }

SYSTEM_CALL(pipe2) { return sys::pipe(self); }

SYSTEM_CALL(socketpair, int /*family*/, int /*type*/, int /*protocol*/,
            GuestPtr<int32_t> ends) {
  return MakePair(self, ends);
}

SYSTEM_CALL(eventfd) {
  const int64_t fd = self.files().NoteOpened(self.CallHost(), Partner::kThread);
  if (fd >= 0) {
    const uint64_t queue = self.files().NewConnection().first;
    self.files().At(static_cast<int>(fd)).traffic = {FileTraffic::Unit::kCount,
                                                     queue, queue};
  }
  return self.AfterHostCall(fd);
}

SYSTEM_CALL(eventfd2) { return sys::eventfd(self); }

}  // namespace rtshim
