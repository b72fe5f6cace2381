// malloc and its kin.
//
// A call takes from 20 to several hundred instructions, by the state of the
// heap. The host's glibc has the same heap as the target's, so the headers of a
// block and its neighbours tell which path was taken. The lists of small free
// blocks cannot be seen, and are counted alongside.

#include <dlfcn.h>
#include <malloc.h>
#include <sys/single_threaded.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

#include "shim/native/library/models.h"

extern "C" void* __curbrk;

namespace rtshim::library {
namespace {

constexpr uint64_t kPreviousInUse = 1;
constexpr uint64_t kMapped = 2;
constexpr uint64_t kOtherArena = 4;
constexpr uint64_t kSmallest = 32;
constexpr uint64_t kLarge = 1024;
constexpr uint64_t kArenaBytes = uint64_t{64} << 20;
constexpr int kMostCached = 7;

enum Neighbours : uint32_t {
  kFreeBefore = 1,
  kFreeAfter = 2,
  kAtTop = 4,
  kAlone = 8
};

bool heap_is_glibcs = false;
void (*refuse_heap)() = nullptr;  // Null once the heap has been checked.

// True also if nothing defines the symbol.
bool ComesFrom(const char* symbol, const char* library) {
  Dl_info info{};
  return dladdr(dlsym(RTLD_DEFAULT, symbol), &info) == 0 ||
         std::strstr(info.dli_fname, library) != nullptr;
}

uint64_t Header(const void* block) {
  return heap_is_glibcs ? static_cast<const uint64_t*>(block)[-1] : kSmallest;
}

uint64_t SizeOf(const void* block) { return Header(block) & ~uint64_t{7}; }

// A block made for the purpose would move the program's addresses.
void CheckHeader(const void* block) {
  void (*const refuse)() = std::exchange(refuse_heap, nullptr);
  const uint64_t overhead = (Header(block) & kMapped) != 0 ? 16 : 8;
  if (SizeOf(block) - overhead != malloc_usable_size(const_cast<void*>(block)))
    refuse();
}

size_t ClassOf(uint64_t size) { return (size - kSmallest) / 16; }

// The end of the heap that holds `block`.
const char* EndOfHeap(const void* block) {
  if ((Header(block) & kOtherArena) == 0)
    return static_cast<const char*>(__curbrk);
  const auto* heap = reinterpret_cast<const uint64_t*>(
      reinterpret_cast<uintptr_t>(block) & -kArenaBytes);
  return reinterpret_cast<const char*>(heap) + heap[2];
}

// Large requests and releases first merge all of the fast lists.
int64_t Consolidate(History& history) {
  const int64_t blocks =
      std::accumulate(history.fast.begin(), history.fast.end(), int64_t{0});
  history.fast = {};
  return blocks;
}

void AddAllocation(const void* block, bool uses_cache, History& history,
                   Bill bill) {
  enum {
    kCached,
    kLocked,
    kFast,
    kRefilled,
    kMappedBlock,
    kLargeBlock,
    kConsolidated,
    kSorted,
    kFromTop,
    kLargeFromTop,
    kSplit,
    kLargeSplit,
    kWhole
  };
  if (block == nullptr) return;
  if (refuse_heap != nullptr) CheckHeader(block);
  bill = bill.Of(Part::kAllocate);
  const uint64_t size = SizeOf(block);
  const size_t size_class = ClassOf(size);
  if (uses_cache && size_class < history.cached.size() &&
      history.cached[size_class] > 0) {
    --history.cached[size_class];
    bill.Add(kCached);
    return;
  }
  bill.Add(kLocked, __libc_single_threaded == 0);
  if (size_class < history.fast.size() && history.fast[size_class] > 0) {
    const uint32_t moved = std::min<uint32_t>(
        --history.fast[size_class], kMostCached - history.cached[size_class]);
    history.fast[size_class] -= moved;
    history.cached[size_class] += moved;
    bill.Add(kFast);
    bill.Add(kRefilled, moved);
    return;
  }
  const bool is_large = size >= kLarge;
  if (is_large) bill.Add(kLargeBlock);
  if (is_large) bill.Add(kConsolidated, Consolidate(history));
  bill.Add(kSorted, std::exchange(history.unsorted, 0));
  const uint32_t neighbours = NeighboursOf(block);
  if ((neighbours & kAlone) != 0) {
    bill.Add(kMappedBlock);
  } else if ((neighbours & kAtTop) != 0) {
    bill.Add(is_large ? kLargeFromTop : kFromTop);
  } else if ((neighbours & kFreeAfter) != 0) {
    bill.Add(is_large ? kLargeSplit : kSplit);
  } else {
    bill.Add(kWhole);
  }
}

}  // namespace

void FindHeap(void (*refuse)()) {
  heap_is_glibcs =
      ComesFrom("malloc", "/libc.so") && ComesFrom("_Znwm", "/libstdc++.so");
  if (heap_is_glibcs) refuse_heap = refuse;
  dlerror();  // The program must not find ours.
}

uint32_t NeighboursOf(const void* block) {
  if (!heap_is_glibcs) return kAtTop;
  if ((Header(block) & kMapped) != 0) return kAlone;
  const uint32_t before =
      (Header(block) & kPreviousInUse) == 0 ? uint32_t{kFreeBefore} : 0;
  const char* end = EndOfHeap(block);
  const char* next = static_cast<const char*>(block) + SizeOf(block);
  if (next < block || next >= end ||
      SizeOf(next) >= static_cast<uint64_t>(end - next)) {
    return before | kAtTop;
  }
  const bool is_used = (Header(next + SizeOf(next)) & kPreviousInUse) != 0;
  return is_used ? before : before | kFreeAfter;
}

void AddAllocation(const void* block, History& history, Bill bill) {
  AddAllocation(block, /*uses_cache=*/true, history, bill);
}

void AddRelease(uint64_t bytes, uint32_t neighbours, History& history,
                Bill bill) {
  enum {
    kCached,
    kLockedFast,
    kFast,
    kMappedBlock,
    kLocked,
    kFiled,
    kMergedBefore,
    kMergedAfter,
    kMergedWithTop,
    kConsolidated,
    kLargeBlock
  };
  bill = bill.Of(Part::kRelease);
  const size_t size_class =
      ClassOf(std::max(kSmallest, (bytes + 23) & ~uint64_t{15}));
  if (size_class < history.cached.size() &&
      history.cached[size_class] < kMostCached) {
    ++history.cached[size_class];
    bill.Add(kCached);
  } else if (size_class < history.fast.size()) {
    ++history.fast[size_class];
    bill.Add(kFast);
    bill.Add(kLockedFast, __libc_single_threaded == 0);
  } else if ((neighbours & kAlone) != 0) {
    bill.Add(kMappedBlock);
  } else {
    const bool at_top = (neighbours & kAtTop) != 0;
    bill.Add(kLocked, __libc_single_threaded == 0);
    bill.Add(at_top ? kMergedWithTop : kFiled);
    bill.Add(kMergedBefore, (neighbours & kFreeBefore) != 0);
    bill.Add(kMergedAfter, (neighbours & kFreeAfter) != 0);
    bill.Add(kLargeBlock, bytes >= kLarge);
    if (at_top || bytes >= 64 * kLarge)
      bill.Add(kConsolidated, Consolidate(history));
    history.unsorted += neighbours == 0 ? 1 : 0;
  }
}

void Allocate(const Call& call, Bill bill) {
  AddAllocation(call.returned(), call.history, bill);
}

void AllocateZeroed(const Call& call, Bill bill) {
  AddAllocation(call.returned(), /*uses_cache=*/false, call.history, bill);
  if (call.result != 0 && (Header(call.returned()) & kMapped) == 0) {
    bill.Of(Part::kFill).AddSize(call.Integer(0) * call.Integer(1));
  }
}

void NoteBlock(const Call& call, Bill /*bill*/) {
  const char* block = call.Pointer(0);
  if (block == nullptr) return;
  call.history.noted = {.size = SizeOf(block) - 8,
                        .neighbours = NeighboursOf(block)};
}

void Reallocate(const Call& call, Bill bill) {
  enum { kResized = 1, kGrown, kMoved, kRemapped, kShrunk };
  const auto old = call.history.noted;
  if (call.Integer(0) == 0) return Allocate(call, bill);
  if (call.result == 0)
    return AddRelease(old.size, old.neighbours, call.history, bill);
  if ((old.neighbours & kAlone) != 0) return bill.Add(kRemapped);
  bill.Add(kResized);
  if (call.result == call.Integer(0)) {
    bill.Add(kShrunk, SizeOf(call.returned()) < old.size);
    return bill.Add(kGrown, static_cast<uint64_t>(call.Integer(1)) > old.size);
  }
  bill.Add(kMoved);
  AddAllocation(call.returned(), /*uses_cache=*/false, call.history, bill);
  bill.Of(Part::kCopy).AddSize(old.size);
  AddRelease(old.size, old.neighbours, call.history, bill);
}

void Release(const Call& call, Bill bill) {
  const char* block = call.Pointer(0);
  if (block == nullptr) return;
  const uint64_t size = SizeOf(block);
  // Small blocks are never merged at once.
  AddRelease(size - 8, size <= 128 ? 0 : NeighboursOf(block), call.history,
             bill);
}

}  // namespace rtshim::library
