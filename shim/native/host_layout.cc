
#include "shim/native/host_layout.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "base/host/call.h"
#include "base/host/memory.h"
#include "base/pages.h"

namespace rtshim {
namespace {

// Hundreds of times what a stretch writes, unless it returns from a deep
// recursion. Pages that are never touched cost nothing.
constexpr uint64_t kRecordBufferBytes = uint64_t{1} << 28;
constexpr uint64_t kMostRecordBytesInCycle = 8 * sizeof(abi::Record);

uint64_t StartOfHeap() {
  constexpr size_t kFieldAfterName = 45;
  std::array<char, 2048> text{};
  const int64_t file =
      host::Call(SYS_open, "/proc/self/stat", O_RDONLY | O_CLOEXEC);
  host::Call(SYS_read, file, text.data(), text.size() - 1);
  host::Call(SYS_close, file);
  const std::string line = text.data();
  const std::vector<std::string> fields =
      absl::StrSplit(line.substr(line.rfind(')') + 1), ' ');
  uint64_t start = 0;
  if (fields.size() > kFieldAfterName &&
      absl::SimpleAtoi(fields[kFieldAfterName], &start) && start != 0) {
    return start;
  }
  return host::Call(SYS_brk, 0);
}

void MapStack(MemorySystem& memory, uintptr_t top) {
  rlimit limit{};
  host::Call(SYS_getrlimit, RLIMIT_STACK, &limit);
  const uint64_t size =
      std::min<uint64_t>(limit.rlim_cur, AddressSpace::kLongestStack);
  memory.Map(top - size, size, AddressSpace::kStackTop - size);
}

}  // namespace

HostLayout::HostLayout(char** arguments)
    : arguments_(host::ToRegister(arguments)),
      first_string_(host::ToRegister(arguments[0])),
      main_stack_top_(host::ToRegister(arguments - 1)) {}

void HostLayout::Describe(MemorySystem& memory) const {
  memory.Map(StartOfHeap(), AddressSpace::kLongestHeap, AddressSpace::kHeap);
  MapStack(memory, main_stack_top_);
  // The gap between the arguments and their strings is random.
  const uintptr_t end = WholePages(getauxval(AT_EXECFN));
  if (arguments_ < first_string_ && first_string_ < end) {
    memory.Map(arguments_, first_string_ - arguments_, AddressSpace::kStackTop);
    memory.Map(first_string_, end - first_string_,
               AddressSpace::kStackTop + (1 << 24));
  }
}

void HostLayout::MoveMainStack(uintptr_t top, MemorySystem* memory) {
  main_stack_top_ = top;
  if (memory != nullptr) MapStack(*memory, top);
}

void* ReserveRecordBuffer(const Target& target) {
  const uint64_t size =
      WholePages(kRecordBufferBytes +
                 (MemorySystem::MostCycles(target) * kMostRecordBytesInCycle));
  char* buffer = static_cast<char*>(host::MapMemory(size + kPage));
  host::Call(SYS_mprotect, buffer + size, kPage, PROT_NONE);
  return buffer;
}

const void* LibraryOf(const void* address) {
  dl_find_object object{};
  _dl_find_object(const_cast<void*>(address), &object);
  return object.dlfo_link_map == nullptr ||
                 *object.dlfo_link_map->l_name == '\0'
             ? nullptr
             : object.dlfo_map_start;
}

}  // namespace rtshim
