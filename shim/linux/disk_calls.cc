#include "shim/linux/disk_calls.h"

#include <absl/strings/str_cat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "base/host/call.h"

namespace rtshim {
namespace {

// What says whether the call concerns a disk.
enum class Subject : uint8_t {
  kNone,
  kDescriptor,
  kAnyDescriptor,
  kResult,
  kPath
};

struct DiskCall {
  int number;
  const char* name;
  Subject subject;
  size_t argument;
};

constexpr DiskCall kDiskCalls[] = {
    {SYS_read, "read", Subject::kDescriptor, 0},
    {SYS_readv, "readv", Subject::kDescriptor, 0},
    {SYS_pread64, "pread64", Subject::kDescriptor, 0},
    {SYS_preadv, "preadv", Subject::kDescriptor, 0},
    {SYS_preadv2, "preadv2", Subject::kDescriptor, 0},
    {SYS_write, "write", Subject::kDescriptor, 0},
    {SYS_writev, "writev", Subject::kDescriptor, 0},
    {SYS_pwrite64, "pwrite64", Subject::kDescriptor, 0},
    {SYS_pwritev, "pwritev", Subject::kDescriptor, 0},
    {SYS_pwritev2, "pwritev2", Subject::kDescriptor, 0},
    {SYS_getdents64, "getdents64", Subject::kDescriptor, 0},
    {SYS_ftruncate, "ftruncate", Subject::kDescriptor, 0},
    {SYS_fallocate, "fallocate", Subject::kDescriptor, 0},
    {SYS_sendfile, "sendfile", Subject::kDescriptor, 1},
    {SYS_splice, "splice", Subject::kDescriptor, 0},
    {SYS_copy_file_range, "copy_file_range", Subject::kDescriptor, 0},
    {SYS_fsync, "fsync", Subject::kAnyDescriptor, 0},
    {SYS_fdatasync, "fdatasync", Subject::kAnyDescriptor, 0},
    {SYS_sync_file_range, "sync_file_range", Subject::kAnyDescriptor, 0},
    {SYS_syncfs, "syncfs", Subject::kAnyDescriptor, 0},
    {SYS_open, "open", Subject::kResult, 0},
    {SYS_openat, "open", Subject::kResult, 0},
    {SYS_creat, "open", Subject::kResult, 0},
    {SYS_rename, "rename", Subject::kPath, 0},
    {SYS_renameat, "renameat", Subject::kPath, 1},
    {SYS_renameat2, "renameat2", Subject::kPath, 1},
    {SYS_unlink, "unlink", Subject::kPath, 0},
    {SYS_unlinkat, "unlinkat", Subject::kPath, 1},
    {SYS_mkdir, "mkdir", Subject::kPath, 0},
    {SYS_mkdirat, "mkdirat", Subject::kPath, 1},
    {SYS_rmdir, "rmdir", Subject::kPath, 0},
    {SYS_truncate, "truncate", Subject::kPath, 0},
    {SYS_link, "link", Subject::kPath, 1},
    {SYS_linkat, "linkat", Subject::kPath, 3},
    {SYS_symlink, "symlink", Subject::kPath, 1},
    {SYS_symlinkat, "symlinkat", Subject::kPath, 2},
    {SYS_sync, "sync", Subject::kNone, 0},
    {SYS_msync, "msync", Subject::kNone, 0},
};

constexpr std::array<const DiskCall*, 512> kByNumber = [] {
  std::array<const DiskCall*, 512> table{};
  for (const DiskCall& call : kDiskCalls) table[call.number] = &call;
  return table;
}();

// Whether a file there lies in memory on any Linux system.
bool IsInMemory(std::string_view path) {
  constexpr std::string_view kFolders[] = {"/proc/",       "/sys/", "/dev/shm/",
                                           "/dev/mqueue/", "/run/", "/memfd:"};
  return std::ranges::any_of(kFolders, [&](std::string_view folder) {
    return path.starts_with(folder);
  });
}

bool IsOnDisk(GuestThread& self, int fd) {
  OpenFile& file = self.files().At(fd);
  if (file.kind != OpenFile::Kind::kNeverBlocks) return false;
  if (!file.traffic.on_disk) {
    std::array<char, 32> path{};  // Its start is enough.
    host::Call(SYS_readlink, absl::StrCat("/proc/self/fd/", fd).c_str(),
               path.data(), path.size() - 1);
    file.traffic.on_disk = !IsInMemory(path.data());
  }
  return *file.traffic.on_disk;
}

}  // namespace

void NoteDiskCall(GuestThread& self, const SystemCall& call, int64_t result) {
  const DiskCall* known = static_cast<uint64_t>(call.number) < kByNumber.size()
                              ? kByNumber[call.number]
                              : nullptr;
  if (known == nullptr || result < 0) return;
  const int64_t argument = call.arguments[known->argument];
  const int fd =
      static_cast<int>(known->subject == Subject::kResult ? result : argument);
  if (known->subject == Subject::kPath) {
    if (IsInMemory(self.memory().String(argument, PATH_MAX))) return;
  } else if (known->subject != Subject::kNone) {
    // Where the user has sent its output says nothing about the target.
    const bool is_output = (fd == STDOUT_FILENO || fd == STDERR_FILENO) &&
                           self.files().At(fd).inherited;
    if ((is_output && known->subject == Subject::kDescriptor) ||
        !IsOnDisk(self, fd))
      return;
  }
  self.kernel().untimed().Note(self.thread(), Doubt::kDiskIo, known->name);
}

}  // namespace rtshim
