#include "shim/linux/devices/device_calls.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/uio.h>

#include <algorithm>
#include <climits>
#include <memory>
#include <span>

#include "shim/linux/devices/device_file.h"
#include "shim/linux/devices/mappings.h"
#include "shim/simulation/platform.h"
#include "shim/linux/devices/sysfs.h"
#include "shim/linux/dispatch.h"

namespace rtshim {
namespace {

using Result = std::optional<int64_t>;
using enum Direction;

// Shared, since another thread may close it during a wait.
std::shared_ptr<DeviceFile> DeviceFileAt(int64_t fd) {
  const auto found = KnownFiles().find(static_cast<int>(fd));
  if (found == KnownFiles().end()) return nullptr;
  return std::dynamic_pointer_cast<DeviceFile>(found->second.model);
}

// Empty if the address is bad.
std::string_view PathAt(int64_t address) {
  char first = 0;
  return Platform::Get()->CopyProgramMemory(kRead, address, {&first, 1})
             ? host::FromRegister<const char*>(address)
             : "";
}

Result Open(Thread& self, int64_t path_address, int flags) {
  const std::string_view path = PathAt(path_address);
  if (SysfsStandIn(path) != nullptr) {
    return AfterHostCall(self, OpenSysfs(path, flags));
  }
  if (!IsDevicePath(path)) return std::nullopt;
  Board* board = Platform::Get()->BoardToUse();
  if (board == nullptr) return -ENODEV;
  return AfterHostCall(self,
                       DeviceFile::Open(*board, std::string(path), flags));
}

// For stat and access, the host answers about a file of the same type.
Result LookUp(int64_t& path_address) {
  const std::string_view path = PathAt(path_address);
  const char* stand_in = IsDevicePath(path) ? "/dev/null" : SysfsStandIn(path);
  if (stand_in != nullptr) path_address = host::ToRegister(stand_in);
  return std::nullopt;
}

bool IsUsable(std::span<char> buffer) {
  return buffer.empty() ||
         (buffer.data() != nullptr && std::ssize(buffer) > 0 &&
          !MapsRegisters(host::ToRegister(buffer.data()), std::ssize(buffer)));
}

// At the file's own position if there is no `offset`.
int64_t TransferPieces(Thread& self, DeviceFile& file, int fd,
                       Direction direction, std::span<const iovec> pieces,
                       std::optional<int64_t> offset) {
  int64_t moved = 0;
  for (const iovec& piece : pieces) {
    const std::span data(static_cast<char*>(piece.iov_base), piece.iov_len);
    if (std::ssize(data) < 0) return -EINVAL;
    const bool may_wait = moved == 0 || direction == kWrite;
    int64_t count = -EFAULT;
    if (IsUsable(data)) {
      count = offset ? file.TransferAt(self, direction, data, *offset + moved)
                     : file.Transfer(self, may_wait ? fd : -1, direction, data);
    }
    if (count < 0) return moved > 0 ? moved : count;
    moved += count;
    if (count < std::ssize(data)) break;
  }
  return moved;
}

Result Transfer(Thread& self, Direction direction, bool vectored,
                std::optional<int64_t> offset = std::nullopt) {
  const SystemCall call = self.call;
  const std::shared_ptr<DeviceFile> file = DeviceFileAt(call.arguments[0]);
  if (file == nullptr) return std::nullopt;
  if (Platform::Get()->BoardToUse() == nullptr) return -ENODEV;
  if (!file->Allows(direction)) return -EBADF;
  void* const buffer = host::FromRegister<void*>(call.arguments[1]);
  const auto size = static_cast<size_t>(call.arguments[2]);
  if (vectored && size > IOV_MAX) return -EINVAL;
  if (vectored && size > 0 && buffer == nullptr) return -EFAULT;
  const iovec whole{buffer, size};
  return AfterHostCall(
      self, TransferPieces(
                self, *file, static_cast<int>(call.arguments[0]), direction,
                vectored ? std::span(static_cast<const iovec*>(buffer), size)
                         : std::span(&whole, 1),
                offset));
}

Result Seek(Thread& self, int64_t fd, int64_t offset, int whence) {
  const std::shared_ptr<DeviceFile> file = DeviceFileAt(fd);
  if (file == nullptr) return std::nullopt;
  return AfterHostCall(self, file->Seek(offset, whence));
}

Result Map(Thread& self) {
  const auto [hint, size, protection, flags, fd, offset] = self.call.arguments;
  const std::shared_ptr<DeviceFile> file =
      (flags & MAP_ANONYMOUS) != 0 ? nullptr : DeviceFileAt(fd);
  if (file == nullptr) {
    if ((flags & MAP_FIXED) != 0) ForgetMappings(hint, size);
    return std::nullopt;
  }
  Board* board = Platform::Get()->BoardToUse();
  if (board == nullptr) return -ENODEV;
  if (file->device() == nullptr && file->interrupt() >= 0) return -EINVAL;
  if (!file->Allows(kRead) ||
      ((protection & PROT_WRITE) != 0 && !file->Allows(kWrite))) {
    return -EACCES;
  }
  return MapRegisters(
      *board,
      {hint, hint + size, static_cast<int>(protection), file->device(), offset},
      static_cast<int>(flags));
}

// Programs fall back on read and write.
Result RefuseBetween(int64_t fd, int64_t other) {
  if (DeviceFileAt(fd) == nullptr && DeviceFileAt(other) == nullptr) {
    return std::nullopt;
  }
  return -EINVAL;
}

}  // namespace

std::optional<int64_t> ReadDevice(Thread& self, int fd,
                                  std::span<char> buffer) {
  const std::shared_ptr<DeviceFile> file = DeviceFileAt(fd);
  if (file == nullptr || Platform::Get()->board() == nullptr ||
      !file->Allows(kRead) || !IsUsable(buffer)) {
    return std::nullopt;
  }
  return AfterHostCall(
      self, file->Transfer(self, fd, kRead, buffer, /*cancellable=*/true));
}

std::optional<int64_t> InterceptDeviceCall(Thread& self) {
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
      return LookUp(a);
    case SYS_newfstatat:
    case SYS_statx:
    case SYS_faccessat:
    case SYS_faccessat2:
      return LookUp(b);
    case SYS_getdents64:
      return ListSysfs(static_cast<int>(a), {host::FromRegister<char*>(b),
                                             static_cast<uint32_t>(c)});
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
      return RefuseBetween(a, b);
    case SYS_splice:
      return RefuseBetween(a, c);
    case SYS_fcntl:
    case SYS_ioctl:
      if (const auto file = DeviceFileAt(a)) file->ExpectNewFlags();
      return std::nullopt;
    case SYS_lseek:
      return Seek(self, a, b, static_cast<int>(c));
    case SYS_mmap:
      return Map(self);
    case SYS_munmap:
      if (a % 4096 == 0 && MapsRegisters(a, b)) ForgetMappings(a, b);
      return std::nullopt;
    case SYS_mprotect:
      if (!MapsRegisters(a, b)) return std::nullopt;
      return ProtectMappings(a, b, static_cast<int>(c));
    case SYS_mremap:
      return MapsRegisters(a, b) ? Result(-EINVAL) : std::nullopt;
    default:
      return std::nullopt;
  }
}

}  // namespace rtshim
