// Memory is the host's. The runtime only notes what other processes can see,
// and tells the caches.

#include <sys/mman.h>
#include <sys/shm.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "base/host/call.h"
#include "base/pages.h"
#include "shim/linux/handler.h"

namespace rtshim {
namespace {

// With a `partner`, it is shared.
void NoteMapped(GuestThread& self, Address begin, uint64_t size,
                std::optional<Partner> partner) {
  if (MemorySystem* memory = self.simulation().meter().memory()) {
    memory->Map(begin, WholePages(size));
  }
  if (partner) self.process().shared_mappings().Add(begin, size, *partner);
}

void NoteUnmapped(GuestThread& self, Address begin, uint64_t size) {
  if (MemorySystem* memory = self.simulation().meter().memory()) {
    memory->Unmap(begin, WholePages(size));
  }
  self.process().shared_mappings().Remove(begin, size);
}

}  // namespace

SYSTEM_CALL(mmap, Address /*hint*/, size_t size, int /*protection*/, int flags,
            int fd) {
  self.call.arguments[3] &= ~MAP_LOCKED;
  const int64_t address = self.CallHost();
  if (address < 0) return address;
  if ((flags & MAP_FIXED) != 0)
    self.process().shared_mappings().Remove(address, size);
  std::optional<Partner> partner;
  if ((flags & MAP_SHARED) != 0) {
    partner = (flags & MAP_ANONYMOUS) != 0 ? Partner::kThread
                                           : self.files().At(fd).partner;
  }
  NoteMapped(self, address, size, partner);
  return address;
}

SYSTEM_CALL(munmap, Address address, size_t size) {
  const int64_t error = self.CallHost();
  if (error == 0) NoteUnmapped(self, address, size);
  return error;
}

SYSTEM_CALL(mremap, Address old, size_t old_size, size_t size) {
  const int64_t address = self.CallHost();
  if (address < 0) return address;
  std::optional<Partner> partner;
  if (const SharedMapping* mapping = self.process().shared_mappings().At(old)) {
    partner = mapping->partner;
  }
  NoteUnmapped(self, old, old_size);
  NoteMapped(self, address, size, partner);
  return address;
}

SYSTEM_CALL(shmat, int id) {
  const int64_t address = self.CallHost();
  shmid_ds status{};
  if (address >= 0 && host::Call(SYS_shmctl, id, IPC_STAT, &status) == 0) {
    NoteMapped(self, address, status.shm_segsz,
               status.shm_cpid == self.process().pid()
                   ? Partner::kMostLikelyThread
                   : Partner::kOutside);
  }
  return address;
}

SYSTEM_CALL(shmdt, Address address) {
  const int64_t error = self.CallHost();
  const SharedMapping* mapping = self.process().shared_mappings().At(address);
  if (error == 0 && mapping != nullptr) {
    NoteUnmapped(self, mapping->begin, mapping->end - mapping->begin);
  }
  return error;
}

SYSTEM_CALL(brk) { return self.CallHost(); }

SYSTEM_CALL(mprotect) { return self.CallHost(); }

SYSTEM_CALL(madvise) { return self.CallHost(); }

// malloc and libc's temporary names use these two.
SYSTEM_CALL(getrandom) { return self.CallHost(); }

SYSTEM_CALL(getpid) { return self.process().pid(); }

// Nothing is ever paged out on the target, so locking needs no privilege. The
// host still checks the range.
SYSTEM_CALL(mlock) {
  self.call.number = SYS_munlock;
  return self.PassToHost();
}

SYSTEM_CALL(mlock2) { return sys::mlock(self); }

SYSTEM_CALL(mlockall, int flags) {
  const bool valid = (flags & (MCL_CURRENT | MCL_FUTURE)) != 0 &&
                     (flags & ~(MCL_CURRENT | MCL_FUTURE | MCL_ONFAULT)) == 0;
  return self.AfterHostCall(valid ? 0 : -EINVAL);
}

}  // namespace rtshim
