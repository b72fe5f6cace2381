// The runtime's operator new, hidden inside librtshim.so.
//
// It cannot use malloc: a thread may be suspended inside it, the program may
// bring its own, and the program's addresses must not depend on the runtime.

#include <cstddef>
#include <memory_resource>
#include <new>

#include "base/host/call.h"
#include "base/host/memory.h"
#include "base/pages.h"

namespace {

class Pages final : public std::pmr::memory_resource {
  void* do_allocate(size_t size, size_t /*alignment*/) override {
    if (size >= kBlock / 4) return rtshim::host::MapMemory(size);
    size = rtshim::WholePages(size);
    if (left_ < size) {
      next_ = static_cast<char*>(rtshim::host::MapMemory(kBlock));
      left_ = kBlock;
    }
    left_ -= size;
    return next_ + left_;
  }
  // Small pieces are the pool's own chunks, which it keeps.
  void do_deallocate(void* memory, size_t size, size_t /*alignment*/) override {
    if (size >= kBlock / 4) rtshim::host::Call(SYS_munmap, memory, size);
  }
  bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  static constexpr size_t kBlock = 1 << 20;

  char* next_ = nullptr;
  size_t left_ = 0;
};

struct Heap {
  Pages pages;
  std::pmr::unsynchronized_pool_resource pool{
      {.max_blocks_per_chunk = 0, .largest_required_pool_block = 1 << 18},
      &pages};
};

// Made at the first use, which may be a static constructor's, and never
// destroyed.
std::pmr::memory_resource& Pool() {
  alignas(Heap) static char storage[sizeof(Heap)];
  static Heap* heap = nullptr;
  if (heap == nullptr) heap = new (storage) Heap();
  return heap->pool;
}

// Each block starts with its size.
constexpr size_t kHeader = alignof(std::max_align_t);

}  // namespace

void* operator new(size_t size) {
  size = (size + 2 * kHeader - 1) & -kHeader;
  void* block = Pool().allocate(size, kHeader);
  *static_cast<size_t*>(block) = size;
  return static_cast<char*>(block) + kHeader;
}

void operator delete(void* memory) noexcept {
  if (memory == nullptr) return;
  void* block = static_cast<char*>(memory) - kHeader;
  Pool().deallocate(block, *static_cast<size_t*>(block), kHeader);
}

void operator delete(void* memory, size_t /*size*/) noexcept {
  operator delete(memory);
}

// A more strictly aligned object lies inside a block, after a pointer to it.
void* operator new(size_t size, std::align_val_t alignment) {
  size_t room = size + static_cast<size_t>(alignment);
  void* const block = operator new(sizeof(void*) + room);
  void* memory = static_cast<void**>(block) + 1;
  std::align(static_cast<size_t>(alignment), size, memory, room);
  static_cast<void**>(memory)[-1] = block;
  return memory;
}

void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  if (memory != nullptr) operator delete(static_cast<void**>(memory)[-1]);
}

void operator delete(void* memory, size_t /*size*/,
                     std::align_val_t alignment) noexcept {
  operator delete(memory, alignment);
}
