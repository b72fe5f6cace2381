
#include "shim/linux/devices/device_calls.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/uio.h>

#include <cerrno>
#include <climits>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "base/host/call.h"
#include "base/pages.h"
#include "shim/linux/buffers.h"
#include "shim/linux/devices/device_file.h"
#include "shim/linux/devices/sysfs.h"

namespace rtshim {
namespace {

using Result = std::optional<int64_t>;
using enum Direction;

// Shared, since another thread may close it during a wait.
std::shared_ptr<DeviceFile> DeviceFileAt(GuestThread& self, int64_t fd) {
  return self.files().ModelAt<DeviceFile>(static_cast<int>(fd));
}

Platform& PlatformOf(GuestThread& self) {
  return *self.simulation().platform();
}

// Empty if the address is bad.
std::string_view PathAt(GuestThread& self, Address address) {
  return self.memory().CanRead(address, 1) ? self.memory().String(address) : "";
}

Result Open(GuestThread& self, Address path_address, int flags) {
  const std::string_view path = PathAt(self, path_address);
  Platform& platform = PlatformOf(self);
  if (SysfsStandIn(platform, path) != nullptr) {
    return self.AfterHostCall(OpenSysfs(self.guest(), path, flags));
  }
  if (!IsDevicePath(platform, path)) return std::nullopt;
  if (platform.BoardToUse() == nullptr) return -ENODEV;
  return self.AfterHostCall(
      DeviceFile::Open(self.guest(), std::string(path), flags));
}

// For stat and access, the host answers about a file of the same type.
Result LookUp(GuestThread& self, int64_t& path_argument) {
  const std::string_view path = PathAt(self, path_argument);
  Platform& platform = PlatformOf(self);
  const char* stand_in =
      IsDevicePath(platform, path) ? "/dev/null" : SysfsStandIn(platform, path);
  if (stand_in != nullptr) {
    path_argument = static_cast<int64_t>(self.memory().AddressOf(stand_in));
  }
  return std::nullopt;
}

bool IsUsable(GuestThread& self, std::span<char> buffer) {
  const auto begin =
      static_cast<int64_t>(self.memory().AddressOf(buffer.data()));
  return buffer.empty() ||
         (buffer.data() != nullptr && std::ssize(buffer) > 0 &&
          !self.guest().register_mappings().Overlap(begin, std::ssize(buffer)));
}

// At the file's own position if there is no `offset`.
int64_t TransferPieces(GuestThread& self, DeviceFile& file, int fd,
                       Direction direction, std::span<const iovec> pieces,
                       std::optional<int64_t> offset) {
  int64_t moved = 0;
  for (const iovec& piece : pieces) {
    const std::span data(static_cast<char*>(piece.iov_base), piece.iov_len);
    if (std::ssize(data) < 0) return -EINVAL;
    const bool may_wait = moved == 0 || direction == kWrite;
    int64_t count = -EFAULT;
    if (IsUsable(self, data)) {
      count = offset ? file.TransferAt(self, direction, data, *offset + moved)
                     : file.Transfer(self, may_wait ? fd : -1, direction, data);
    }
    if (count < 0) return moved > 0 ? moved : count;
    moved += count;
    if (count < std::ssize(data)) break;
  }
  return moved;
}

Result Transfer(GuestThread& self, Direction direction, bool vectored,
                std::optional<int64_t> offset = std::nullopt) {
  const SystemCall call = self.call;
  const std::shared_ptr<DeviceFile> file =
      DeviceFileAt(self, call.arguments[0]);
  if (file == nullptr) return std::nullopt;
  if (PlatformOf(self).BoardToUse() == nullptr) return -ENODEV;
  if (!file->Allows(direction)) return -EBADF;
  const auto buffer = static_cast<Address>(call.arguments[1]);
  const auto size = static_cast<size_t>(call.arguments[2]);
  if (vectored && size > IOV_MAX) return -EINVAL;
  if (vectored && size > 0 && buffer == 0) return -EFAULT;
  const Buffers pieces = vectored ? Buffers(self.abi(), {buffer}, size)
                                  : Buffers(self.memory(), {buffer, size});
  return self.AfterHostCall(TransferPieces(self, *file,
                                           static_cast<int>(call.arguments[0]),
                                           direction, pieces.all(), offset));
}

Result Seek(GuestThread& self, int64_t fd, int64_t offset, int whence) {
  const std::shared_ptr<DeviceFile> file = DeviceFileAt(self, fd);
  if (file == nullptr) return std::nullopt;
  return self.AfterHostCall(file->Seek(offset, whence));
}

Result Map(GuestThread& self) {
  const auto [hint, size, protection, flags, fd, offset] = self.call.arguments;
  const std::shared_ptr<DeviceFile> file =
      (flags & MAP_ANONYMOUS) != 0 ? nullptr : DeviceFileAt(self, fd);
  if (file == nullptr) {
    if ((flags & MAP_FIXED) != 0)
      self.guest().register_mappings().Cut(hint, size);
    return std::nullopt;
  }
  Board* board = PlatformOf(self).BoardToUse();
  if (board == nullptr) return -ENODEV;
  if (file->device() == nullptr && file->interrupt() >= 0) return -EINVAL;
  if (!file->Allows(kRead) ||
      ((protection & PROT_WRITE) != 0 && !file->Allows(kWrite))) {
    return -EACCES;
  }
  return self.guest().register_mappings().Map(
      *board,
      {hint, hint + size, static_cast<int>(protection), file->device(), offset},
      static_cast<int>(flags));
}

// Programs fall back on read and write.
Result RefuseBetween(GuestThread& self, int64_t fd, int64_t other) {
  if (DeviceFileAt(self, fd) == nullptr &&
      DeviceFileAt(self, other) == nullptr) {
    return std::nullopt;
  }
  return -EINVAL;
}

}  // namespace

std::optional<int64_t> ReadDevice(GuestThread& self, int fd,
                                  std::span<char> buffer) {
  const std::shared_ptr<DeviceFile> file = DeviceFileAt(self, fd);
  if (file == nullptr || PlatformOf(self).board() == nullptr ||
      !file->Allows(kRead) || !IsUsable(self, buffer)) {
    return std::nullopt;
  }
  return self.AfterHostCall(
      file->Transfer(self, fd, kRead, buffer, /*cancellable=*/true));
}

std::optional<int64_t> InterceptDeviceCall(GuestThread& self) {
  RegisterMappings& mappings = self.guest().register_mappings();
  auto& [a, b, c, d, e, f] = self.call.arguments;
  switch (const int64_t number = self.call.number) {
    case SYS_open:
      return Open(self, a, static_cast<int>(b));
    case SYS_creat:
      return Open(self, a, O_WRONLY);
    case SYS_openat:
      return Open(self, b, static_cast<int>(c));
    case SYS_stat:
    case SYS_lstat:
    case SYS_access:
      return LookUp(self, a);
    case SYS_newfstatat:
    case SYS_statx:
    case SYS_faccessat:
    case SYS_faccessat2:
      return LookUp(self, b);
    case SYS_getdents64:
      return ListSysfs(self.guest(), static_cast<int>(a),
                       self.memory().Bytes(b, static_cast<uint32_t>(c)));
    case SYS_read:
    case SYS_readv:
      return Transfer(self, kRead, number == SYS_readv);
    case SYS_write:
    case SYS_writev:
      return Transfer(self, kWrite, number == SYS_writev);
    case SYS_pread64:
    case SYS_preadv:
      return Transfer(self, kRead, number == SYS_preadv, d);
    case SYS_pwrite64:
    case SYS_pwritev:
      return Transfer(self, kWrite, number == SYS_pwritev, d);
    case SYS_preadv2:
    case SYS_pwritev2:
      return Transfer(self, number == SYS_preadv2 ? kRead : kWrite, true,
                      d == -1 ? std::nullopt : std::optional(d));
    case SYS_sendfile:
      return RefuseBetween(self, a, b);
    case SYS_splice:
      return RefuseBetween(self, a, c);
    case SYS_fcntl:
    case SYS_ioctl:
      if (const auto file = DeviceFileAt(self, a)) file->ExpectNewFlags();
      return std::nullopt;
    case SYS_lseek:
      return Seek(self, a, b, static_cast<int>(c));
    case SYS_mmap:
      return Map(self);
    case SYS_munmap:
      if (a % kPage == 0 && mappings.Overlap(a, b)) mappings.Cut(a, b);
      return std::nullopt;
    case SYS_mprotect:
      if (!mappings.Overlap(a, b)) return std::nullopt;
      return mappings.Protect(a, b, static_cast<int>(c));
    case SYS_mremap:
      return mappings.Overlap(a, b) ? Result(-EINVAL) : std::nullopt;
    default:
      return std::nullopt;
  }
}

}  // namespace rtshim
