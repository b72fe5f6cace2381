#include "shim/linux/files.h"

#include <fcntl.h>
#include <linux/close_range.h>
#include <sys/eventfd.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>

#include <algorithm>
#include <climits>
#include <utility>

#include "shim/simulation/ending.h"
#include "shim/linux/blocking.h"
#include "shim/linux/dispatch.h"

namespace rtshim {
namespace {

// The runtime's own descriptors lie out of the program's way.
constexpr int kFirstOwnFile = 900;
constexpr int kDeepestEpoll = 5;

std::map<int, OpenFile>& Files() {
  static auto& files = *new std::map<int, OpenFile>();
  return files;
}

std::set<int64_t>& OwnFiles() {
  static auto& files = *new std::set<int64_t>();
  return files;
}

bool IsOwn(int64_t fd) {
  return (fd == MessageFile() && fd > STDERR_FILENO) || OwnFiles().contains(fd);
}

OpenFile::Kind KindOf(int fd, const struct stat& status) {
  using enum OpenFile::Kind;
  if (S_ISFIFO(status.st_mode)) return kPipe;
  if (S_ISSOCK(status.st_mode)) return kSocket;
  if (S_ISCHR(status.st_mode)) {
    termios settings{};
    return host::Call(SYS_ioctl, fd, TCGETS, &settings) == 0 ? kTerminal
                                                             : kOther;
  }
  // Files such as an eventfd have no type.
  return (status.st_mode & S_IFMT) == 0 ? kOther : kNeverBlocks;
}

int64_t NoteCopy(Thread& self, int from, int64_t to) {
  if (to >= 0 && to != from) Files()[static_cast<int>(to)] = FileAt(from);
  return AfterHostCall(self, to);
}

int64_t Duplicate(Thread& self, int from, int to) {
  return IsOwn(to) ? -EBUSY : NoteCopy(self, from, CallHost(self));
}

int64_t MakePipe(Thread& self, const int* ends) {
  const int64_t error = CallHost(self);
  if (error == 0) {
    NoteOpened(ends[0], Partner::kThread);
    NoteOpened(ends[1], Partner::kThread);
  }
  return AfterHostCall(self, error);
}

Partner WatchNested(Thread& self, int fd, int depth) {
  const OpenFile& file = FileAt(fd);
  if (file.model != nullptr) file.model->Watch(self);
  if (file.watched == nullptr || depth == kDeepestEpoll) return file.partner;
  Partner partner = Partner::kThread;
  for (const int watched : *file.watched) {
    partner = std::max(partner, WatchNested(self, watched, depth + 1));
  }
  return partner;
}

}  // namespace

ModelFile::ModelFile() : own_fd_(host::Call(SYS_eventfd2, 0, EFD_CLOEXEC)) {
  const int64_t moved =
      host::Call(SYS_fcntl, own_fd_, F_DUPFD_CLOEXEC, kFirstOwnFile);
  if (moved >= 0) host::Call(SYS_close, std::exchange(own_fd_, moved));
  OwnFiles().insert(own_fd_);
}

ModelFile::~ModelFile() {
  OwnFiles().erase(own_fd_);
  host::Call(SYS_close, own_fd_);
}

int64_t ModelFile::Open(std::shared_ptr<ModelFile> file, int flags,
                        Partner partner) {
  if ((flags & ~(O_CLOEXEC | O_NONBLOCK)) != 0) return -EINVAL;
  if (file->own_fd_ < 0) return file->own_fd_;
  const int64_t fd = NoteOpened(
      host::Call(SYS_fcntl, file->own_fd_,
                 (flags & O_CLOEXEC) != 0 ? F_DUPFD_CLOEXEC : F_DUPFD, 0),
      partner);
  if (fd < 0) return fd;
  host::Call(SYS_fcntl, fd, F_SETFL, flags & O_NONBLOCK);
  FileAt(static_cast<int>(fd)).model = std::move(file);
  return fd;
}

void ModelFile::SetReady(bool readable, bool writable) {
  constexpr uint64_t kFull = ~uint64_t{1};
  const uint64_t count = !writable ? kFull : readable ? 1 : 0;
  uint64_t old = std::exchange(count_, count);
  if (old == count) return;
  // A forked relative may have emptied it.
  if (old != 0 && IsReady(static_cast<int>(own_fd_), POLLIN)) {
    host::Call(SYS_read, own_fd_, &old, sizeof(old));
  }
  if (count != 0) host::Call(SYS_write, own_fd_, &count, sizeof(count));
}

OpenFile& FileAt(int fd) {
  if (const auto found = Files().find(fd); found != Files().end()) {
    return found->second;
  }
  struct stat status{};
  if (host::Call(SYS_fstat, fd, &status) != 0) {
    static auto& bad = *new OpenFile();
    return bad = {.partner = Partner::kThread};
  }
  return Files()[fd] = {.kind = KindOf(fd, status)};
}

const std::map<int, OpenFile>& KnownFiles() { return Files(); }

int64_t NoteOpened(int64_t fd, Partner partner) {
  if (fd < 0) return fd;
  Files().erase(static_cast<int>(fd));
  OpenFile& file = FileAt(static_cast<int>(fd));
  file.partner = partner;
  file.inherited = false;
  return fd;
}

void MarkFilesShared() {
  for (auto& [fd, file] : Files()) {
    if (file.model == nullptr) file.partner = Partner::kOutside;
  }
}

Partner Watch(Thread& self, int fd) { return WatchNested(self, fd, 0); }

SYSTEM_CALL(close, int fd) {
  if (IsOwn(fd)) return -EBADF;
  Files().erase(fd);
  return PassToHost(self);
}

SYSTEM_CALL(close_range, unsigned first, unsigned last, unsigned flags) {
  if (first > last || (flags & CLOSE_RANGE_CLOEXEC) != 0)
    return PassToHost(self);
  std::erase_if(Files(), [&](const auto& entry) {
    return std::cmp_greater_equal(entry.first, first) &&
           std::cmp_less_equal(entry.first, last);
  });
  std::set<int64_t> spared = OwnFiles();
  if (IsOwn(MessageFile())) spared.insert(MessageFile());
  spared.insert(int64_t{last} + 1);
  int64_t next = first;
  for (const int64_t fd : spared) {
    if (fd > next && next <= last) {
      host::Call(SYS_close_range, next, std::min<int64_t>(fd - 1, last), 0);
    }
    next = std::max(next, fd + 1);
  }
  return AfterHostCall(self, 0);
}

SYSTEM_CALL(dup, int from) { return NoteCopy(self, from, CallHost(self)); }
SYSTEM_CALL(dup2, int from, int to) { return Duplicate(self, from, to); }
SYSTEM_CALL(dup3, int from, int to) { return Duplicate(self, from, to); }

SYSTEM_CALL(fcntl, int fd, int command, void* argument) {
  if (command == F_DUPFD || command == F_DUPFD_CLOEXEC) {
    return NoteCopy(self, fd, CallHost(self));
  }
  if (command != F_SETLKW && command != F_OFD_SETLKW) return PassToHost(self);
  return Retry(self, [&] {
    const int64_t error = host::Call(
        SYS_fcntl, fd, command == F_SETLKW ? F_SETLK : F_OFD_SETLK, argument);
    return error == -EACCES ? -EAGAIN : error;
  });
}

SYSTEM_CALL(flock, int fd, int operation) {
  if ((operation & LOCK_NB) != 0) return PassToHost(self);
  return Retry(self,
               [&] { return host::Call(SYS_flock, fd, operation | LOCK_NB); });
}

SYSTEM_CALL(pipe, const int* ends) { return MakePipe(self, ends); }
SYSTEM_CALL(pipe2, const int* ends) { return MakePipe(self, ends); }

SYSTEM_CALL(eventfd) {
  return AfterHostCall(self, NoteOpened(CallHost(self), Partner::kThread));
}
SYSTEM_CALL(eventfd2) { return sys::eventfd(self); }

}  // namespace rtshim
