#include "base/host/shared_file.h"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <cerrno>

#include "base/host/call.h"

namespace rtshim::host {

SharedFile SharedFile::Anonymous(const char* label) {
  return SharedFile(Call(SYS_memfd_create, label, MFD_CLOEXEC));
}

SharedFile SharedFile::Locked(const std::string& path) {
  for (;;) {
    const int64_t file =
        Call(SYS_open, path.c_str(),
             O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0600);
    if (file < 0) return SharedFile(file);
    while (Call(SYS_flock, file, LOCK_EX) == -EINTR) {
    }
    struct stat status{};
    Call(SYS_fstat, file, &status);
    if (status.st_nlink > 0) return SharedFile(file);
    Call(SYS_close, file);
  }
}

SharedFile::~SharedFile() {
  if (descriptor_ < 0) return;
  // A mapping or a child's copy of the descriptor would keep the lock.
  Call(SYS_flock, descriptor_, LOCK_UN);
  Call(SYS_close, descriptor_);
}

int64_t SharedFile::Size() const {
  struct stat status{};
  Call(SYS_fstat, descriptor_, &status);
  return S_ISREG(status.st_mode) ? status.st_size : -1;
}

bool SharedFile::Resize(int64_t size) const {
  return Call(SYS_ftruncate, descriptor_, size) == 0;
}

void* SharedFile::Map(int64_t size) const {
  const int64_t address = Call(SYS_mmap, 0, size, PROT_READ | PROT_WRITE,
                               MAP_SHARED, descriptor_, 0);
  return address < 0 ? nullptr : FromRegister<void*>(address);
}

bool SharedFile::Remove(const std::string& path) {
  return Call(SYS_unlink, path.c_str()) == 0;
}

}  // namespace rtshim::host
