// Memory is the host's. The runtime only notes what other processes can see,
// and tells the caches.

#include <sys/mman.h>
#include <sys/shm.h>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "shim/native/host_memory.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/files.h"

namespace rtshim {
namespace {

void Forget(uintptr_t begin, size_t size) {
  std::vector<SharedMapping>& mappings = TheProcess().shared_mappings;
  if (mappings.empty()) return;
  const uintptr_t end = (begin + size + 4095) & -4096;
  std::vector<SharedMapping> kept;
  for (const SharedMapping& old : mappings) {
    if (old.begin < begin) {
      kept.push_back({old.begin, std::min(old.end, begin), old.partner});
    }
    if (old.end > end) {
      kept.push_back({std::max(old.begin, end), old.end, old.partner});
    }
  }
  mappings = kept;
}

void Note(uintptr_t begin, size_t size, Partner partner) {
  TheProcess().shared_mappings.push_back({begin, begin + size, partner});
}

// Nothing is ever paged out on the target, so locking needs no privilege. The
// host still checks the range.
int64_t Lock(Thread& self, uintptr_t begin, size_t size) {
  return AfterHostCall(self, host::Call(SYS_munlock, begin, size));
}

}  // namespace

SYSTEM_CALL(mmap, uintptr_t /*hint*/, size_t size, int /*protection*/,
            int flags, int fd) {
  self.call.arguments[3] &= ~MAP_LOCKED;
  const int64_t address = CallHost(self);
  if (address < 0) return address;
  NoteMapped(address, size);
  if ((flags & MAP_FIXED) != 0) Forget(address, size);
  if ((flags & MAP_SHARED) != 0) {
    Note(address, size,
         (flags & MAP_ANONYMOUS) != 0 ? Partner::kThread : FileAt(fd).partner);
  }
  return address;
}

SYSTEM_CALL(munmap, uintptr_t address, size_t size) {
  const int64_t result = CallHost(self);
  if (result != 0) return result;
  NoteUnmapped(address, size);
  Forget(address, size);
  return result;
}

SYSTEM_CALL(mremap, void* old, size_t old_size, size_t size) {
  const int64_t address = CallHost(self);
  if (address >= 0) {
    NoteUnmapped(host::ToRegister(old), old_size);
    NoteMapped(address, size);
  }
  const SharedMapping* mapping = TheProcess().SharedMappingAt(old);
  if (address >= 0 && mapping != nullptr) {
    const Partner partner = mapping->partner;
    Forget(host::ToRegister(old), old_size);
    Note(address, size, partner);
  }
  return address;
}

SYSTEM_CALL(shmat, int id) {
  const int64_t address = CallHost(self);
  shmid_ds status{};
  if (address >= 0 && host::Call(SYS_shmctl, id, IPC_STAT, &status) == 0) {
    NoteMapped(address, status.shm_segsz);
    Note(address, status.shm_segsz,
         status.shm_cpid == TheProcess().pid ? Partner::kMostLikelyThread
                                             : Partner::kOutside);
  }
  return address;
}

SYSTEM_CALL(shmdt, void* address) {
  const int64_t result = CallHost(self);
  const SharedMapping* mapping = TheProcess().SharedMappingAt(address);
  if (result == 0 && mapping != nullptr) {
    NoteUnmapped(mapping->begin, mapping->end - mapping->begin);
    Forget(mapping->begin, mapping->end - mapping->begin);
  }
  return result;
}

SYSTEM_CALL(brk) { return CallHost(self); }
SYSTEM_CALL(mprotect) { return CallHost(self); }
SYSTEM_CALL(madvise) { return CallHost(self); }

// malloc and libc's temporary names use these two.
SYSTEM_CALL(getrandom) { return CallHost(self); }
SYSTEM_CALL(getpid) { return TheProcess().pid; }

SYSTEM_CALL(mlock, uintptr_t begin, size_t size) {
  return Lock(self, begin, size);
}
SYSTEM_CALL(mlock2, uintptr_t begin, size_t size) {
  return Lock(self, begin, size);
}

SYSTEM_CALL(mlockall, int flags) {
  const bool valid = (flags & (MCL_CURRENT | MCL_FUTURE)) != 0 &&
                     (flags & ~(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT)) == 0;
  return AfterHostCall(self, valid ? 0 : -EINVAL);
}

}  // namespace rtshim
