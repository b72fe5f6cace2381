#include "base/host/memory.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <utility>

#include "base/host/call.h"
#include "base/host/output_file.h"
#include "base/host/process.h"

namespace rtshim::host {
namespace {

void* Map(uint64_t hint, size_t size, int kind) {
  const int64_t address = Call(SYS_mmap, hint, size, PROT_READ | PROT_WRITE,
                               kind | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return address < 0 ? nullptr : FromRegister<void*>(address);
}

}  // namespace

void* MapMemory(size_t size) {
  static uint64_t next = uint64_t{0x6000} << 32;
  const uint64_t hint = std::exchange(next, (next + size + 0x1fff) & -0x1000);
  void* memory = Map(hint, size, MAP_PRIVATE);
  if (memory == nullptr) {
    WriteAll(STDERR_FILENO,
             "rtshim: out of memory; raise the limit (ulimit -v) or simulate "
             "a smaller target\n");
    Exit(125);
  }
  return memory;
}

void* MapSharedMemory(size_t size) { return Map(0, size, MAP_SHARED); }

void Unmap(void* address, size_t size) { Call(SYS_munmap, address, size); }

}  // namespace rtshim::host
