// Opening files: the target's system files, and FIFOs, whose opening waits.

#include <fcntl.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <string_view>

#include "base/host/call.h"
#include "shim/linux/blocking.h"
#include "shim/linux/handler.h"
#include "shim/linux/system_files.h"

namespace rtshim {
namespace {

// Whether the FIFO has a writer, or has had one.
bool HasWriter(int64_t fd) {
  std::array<int, 2> scratch{};
  if (host::Call(SYS_pipe, scratch.data()) != 0) return true;
  const int64_t size =
      host::Call(SYS_tee, fd, scratch[1], 1, SPLICE_F_NONBLOCK);
  for (const int end : scratch) host::Call(SYS_close, end);
  return size != 0 || IsReady(static_cast<int>(fd), POLLIN);
}

int64_t OpenFifo(GuestThread& self, int directory, const char* path,
                 int flags) {
  int64_t fd = -1;
  const int64_t error = Retry(self, [&]() -> int64_t {
    if (fd < 0)
      fd = host::Call(SYS_openat, directory, path, flags | O_NONBLOCK, 0);
    if (fd < 0) return fd == -ENXIO ? -EAGAIN : fd;
    return (flags & O_ACCMODE) == O_RDONLY && !HasWriter(fd) ? -EAGAIN : 0;
  });
  if (error != 0) {
    host::Call(SYS_close, fd);
    return error;
  }
  host::Call(SYS_fcntl, fd, F_SETFL, flags);
  return self.files().NoteOpened(fd, Partner::kOutside);
}

// A file that this process makes or shares with itself, such as a semaphore's.
Partner PartnerOf(GuestThread& self, std::string_view path, int flags) {
  if (self.host_waits().HasRelatives()) return Partner::kOutside;
  const bool own = (flags & O_CREAT) != 0 || path == "/dev/ptmx" ||
                   path == "/dev/zero" || path.starts_with("/dev/pts/");
  return own ? Partner::kMostLikelyThread : Partner::kOutside;
}

int64_t Open(GuestThread& self, int directory, const char* path, int flags,
             int mode) {
  struct stat status{};
  const int64_t error = host::Call(SYS_newfstatat, directory, path, &status, 0);
  if (error == -EFAULT) return error;
  if (const auto text = SystemFileText(self, path)) {
    return self.AfterHostCall(OpenText(*text, flags));
  }
  if (S_ISFIFO(status.st_mode) && (flags & (O_NONBLOCK | O_PATH)) == 0) {
    return OpenFifo(self, directory, path, flags);
  }
  // Real-time programs write to this to keep the host's cores awake.
  if (std::string_view(path) == "/dev/cpu_dma_latency") path = "/dev/null";
  const int64_t fd = host::Call(SYS_openat, directory, path, flags, mode);
  return self.AfterHostCall(
      self.files().NoteOpened(fd, PartnerOf(self, path, flags)));
}

}  // namespace

SYSTEM_CALL(open, Address path, int flags, int mode) {
  return Open(self, AT_FDCWD, self.memory().At(path), flags, mode);
}

SYSTEM_CALL(openat, int directory, Address path, int flags, int mode) {
  return Open(self, directory, self.memory().At(path), flags, mode);
}

}  // namespace rtshim
