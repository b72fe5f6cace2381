#include "shim/linux/files.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <termios.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "base/host/call.h"

namespace rtshim {
namespace {

// The runtime's own descriptors lie out of the program's way.
constexpr int kFirstOwnFile = 900;
constexpr int kDeepestEpoll = 5;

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

}  // namespace

bool IsReady(int fd, int16_t events) {
  pollfd file{.fd = fd, .events = events, .revents = 0};
  return host::Call(SYS_poll, &file, 1, 0) > 0;
}

bool WouldWait(int fd, int16_t events) {
  const int64_t flags = host::Call(SYS_fcntl, fd, F_GETFL);
  return flags >= 0 && (flags & O_NONBLOCK) == 0 &&
         (flags & O_ACCMODE) != (events == POLLIN ? O_WRONLY : O_RDONLY);
}

int64_t WithoutBlocking(int fd, absl::FunctionRef<int64_t()> call) {
  const int64_t flags = host::Call(SYS_fcntl, fd, F_GETFL);
  host::Call(SYS_fcntl, fd, F_SETFL, flags | O_NONBLOCK);
  const int64_t result = call();
  host::Call(SYS_fcntl, fd, F_SETFL, flags);
  return result;
}

int64_t OpenText(const std::string& text, int flags) {
  const int64_t fd = host::Call(SYS_memfd_create, "rtshim",
                                (flags & O_CLOEXEC) != 0 ? MFD_CLOEXEC : 0);
  host::Call(SYS_pwrite64, fd, text.data(), text.size(), 0);
  return fd;
}

Files::Files(DescriptorTable& table, int message_file) : table_(table) {
  if (message_file > STDERR_FILENO) own_.insert(message_file);
}

OpenFile& Files::At(int fd) {
  if (OpenFile* known = table_.Find(fd)) return *known;
  struct stat status{};
  if (host::Call(SYS_fstat, fd, &status) != 0) {
    return bad_ = {.partner = Partner::kThread};
  }
  return table_.Set(fd, {.kind = KindOf(fd, status)});
}

int64_t Files::NoteOpened(int64_t fd, Partner partner) {
  if (fd < 0) return fd;
  table_.Close(static_cast<int>(fd));
  OpenFile& file = At(static_cast<int>(fd));
  file.partner = partner;
  file.inherited = false;
  return fd;
}

std::pair<uint64_t, uint64_t> Files::NewConnection() {
  connections_ += 2;
  return {PlaceOf(Outside::kConnections, connections_),
          PlaceOf(Outside::kConnections, connections_ + 1)};
}

Partner Files::Watch(SimulatedThread& self, int fd, int depth) {
  const OpenFile& file = At(fd);
  if (file.model != nullptr) static_cast<ModelFile&>(*file.model).Watch(self);
  if (file.watched == nullptr || depth == kDeepestEpoll) return file.partner;
  Partner partner = Partner::kThread;
  for (const int watched : *file.watched) {
    partner = std::max(partner, Watch(self, watched, depth + 1));
  }
  return partner;
}

ModelFile::ModelFile(Files& files)
    : files_(files), own_fd_(host::Call(SYS_eventfd2, 0, EFD_CLOEXEC)) {
  const int64_t moved =
      host::Call(SYS_fcntl, own_fd_, F_DUPFD_CLOEXEC, kFirstOwnFile);
  if (moved >= 0) host::Call(SYS_close, std::exchange(own_fd_, moved));
  files_.own().insert(own_fd_);
}

ModelFile::~ModelFile() {
  files_.own().erase(own_fd_);
  host::Call(SYS_close, own_fd_);
}

int64_t ModelFile::Open(std::shared_ptr<ModelFile> file, int flags,
                        Partner partner) {
  if ((flags & ~(O_CLOEXEC | O_NONBLOCK)) != 0) return -EINVAL;
  if (file->own_fd_ < 0) return file->own_fd_;
  Files& files = file->files_;
  const int64_t fd = files.NoteOpened(
      host::Call(SYS_fcntl, file->own_fd_,
                 (flags & O_CLOEXEC) != 0 ? F_DUPFD_CLOEXEC : F_DUPFD, 0),
      partner);
  if (fd < 0) return fd;
  host::Call(SYS_fcntl, fd, F_SETFL, flags & O_NONBLOCK);
  files.At(static_cast<int>(fd)).model = std::move(file);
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

}  // namespace rtshim
