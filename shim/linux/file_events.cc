#include "shim/linux/file_events.h"

#include <sys/stat.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <optional>
#include <span>

#include "base/host/call.h"

namespace rtshim {
namespace {

using Unit = FileTraffic::Unit;

constexpr int kDeepestEpoll = 5;

PlaceId OwnLoop(int fd) { return PlaceOf(Outside::kDescriptors, fd); }

void JoinLoop(DescriptorTable& table, int fd, PlaceId loop, int depth) {
  OpenFile* file = table.Find(fd);
  if (file == nullptr) return;
  file->traffic.loop = loop;
  file->traffic.polled = true;
  if (file->watched == nullptr || depth == kDeepestEpoll) return;
  for (const int watched : *file->watched)
    JoinLoop(table, watched, loop, depth + 1);
}

// Both ends of a pipe have the same inode, however they were opened.
FileTraffic& TrafficOf(GuestThread& self, int fd) {
  OpenFile& file = self.files().At(fd);
  if (file.kind == OpenFile::Kind::kPipe &&
      file.traffic.unit == Unit::kUnknown) {
    struct stat status{};
    host::Call(SYS_fstat, fd, &status);
    file.traffic.unit = Unit::kByte;
    file.traffic.inbox = file.traffic.outbox =
        PlaceOf(Outside::kPipes, status.st_ino);
  }
  return file.traffic;
}

int64_t UnitsOf(const FileTraffic& traffic, int64_t size, const iovec& first) {
  if (traffic.unit != Unit::kCount) return size;
  uint64_t count = 1;
  if (first.iov_len >= sizeof(count))
    std::memcpy(&count, first.iov_base, sizeof(count));
  return static_cast<int64_t>(
      std::min<uint64_t>(count, std::numeric_limits<int64_t>::max()));
}

}  // namespace

FileWait WaitOf(Caller& self, int fd) {
  const OpenFile* file = self.process().descriptors().Find(fd);
  if (file == nullptr || file->traffic.loop == 0) return {OwnLoop(fd), true};
  return {file->traffic.loop, !file->traffic.polled};
}

PlaceId LoopOfBlockingRead(Caller& self, int fd) {
  if (OpenFile* file = self.process().descriptors().Find(fd))
    file->traffic.polled = false;
  return WaitOf(self, fd).loop;
}

PlaceId LoopOfPoll(Caller& self, std::span<const pollfd> files) {
  DescriptorTable& table = self.process().descriptors();

  const auto reads = [](const pollfd& file) {
    return file.fd >= 0 && (file.events & ~POLLOUT) != 0;
  };
  const auto first = std::ranges::find_if(files, reads);
  // Without a file to read it is a sleep, or a wait inside a job.
  if (first == files.end()) return self.CallPlace();
  PlaceId loop = 0;
  for (const pollfd& polled : files) {
    const OpenFile* file = table.Find(polled.fd);
    if (loop == 0 && file != nullptr && reads(polled))
      loop = file->traffic.loop;
  }
  if (loop == 0) loop = OwnLoop(first->fd);
  for (const pollfd& file : files) {
    if (reads(file)) JoinLoop(table, file.fd, loop, 0);
  }
  return loop;
}

void NoteTaken(GuestThread& self, int fd, int64_t units, bool may_block) {
  if (!self.kernel().queues().active()) return;
  const auto [loop, may_wait] = WaitOf(self, fd);
  const Pacing::Taking taking{.waits = may_wait && may_block &&
                                       WouldWait(fd, POLLIN)};
  if (const PlaceId inbox = self.files().At(fd).traffic.inbox) {
    TakeEvents(self, inbox, units, loop, taking);
  } else {
    TakeEvent(self, loop, std::nullopt, taking);
  }
}

void NoteRead(GuestThread& self, int fd, int64_t size, const iovec& first) {
  if (size <= 0 || !self.kernel().queues().active()) return;
  const FileTraffic& traffic = TrafficOf(self, fd);
  // A device such as /dev/urandom always has something.
  if (traffic.unit == Unit::kUnknown &&
      self.files().At(fd).kind == OpenFile::Kind::kOther)
    return;
  NoteTaken(self, fd, UnitsOf(traffic, size, first));
}

void NoteWritten(GuestThread& self, int fd, int64_t size, const iovec& first) {
  if (size <= 0 || !FollowsEvents(self)) return;
  const FileTraffic& traffic = TrafficOf(self, fd);
  if (traffic.outbox != 0)
    SendEvent(self, traffic.outbox, UnitsOf(traffic, size, first));
}

}  // namespace rtshim
