// The QEMU plugin that fills a BlockTable. Its argument is table=FILE.
//
// A library's instructions belong to the block of the program that called it.
// Calls and returns are followed, so that qsort's still do after a comparison.

#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>
#include <utility>

#include "annotate/calibrate/block_table.h"
#include "annotate/isa/isa.h"
#include "tools/qemu_plugin/plugin_api.h"

namespace rtshim::qemu {
namespace {

using annotate::BlockTable;
using annotate::Flow;

struct Translation {
  BlockTable::Block* own;  // Null in a library.
  uint32_t instructions;
  Flow end;
};

struct alignas(64) Thread {
  uint64_t* counter = nullptr;  // Where libraries' instructions go.
  uint64_t uncounted = 0;
  uint8_t depth = 0;  // Wraps round, since exceptions and longjmp never return.
  std::array<uint64_t*, 256> callers{};
};

BlockTable* table = nullptr;
const annotate::InstructionSet* isa = nullptr;
std::mutex mutex;
std::deque<Translation>& translations = *new std::deque<Translation>();
bool has_threads = false;
// By QEMU's number for it, which a later thread takes over.
std::array<Thread*, 1 << 16> threads{};
thread_local Thread* calling = nullptr;  // Set at each system call.

void Add(uint64_t& counter, uint64_t amount) {
  if (has_threads) {
    std::atomic_ref(counter).fetch_add(amount, std::memory_order_relaxed);
  } else {
    counter += amount;
  }
}

void Flush(Thread& thread) {
  if (thread.uncounted == 0) return;
  Add(thread.counter == nullptr ? table->startup : *thread.counter,
      std::exchange(thread.uncounted, 0));
}

void OnBlock(unsigned cpu, void* context) {
  const Translation& block = *static_cast<Translation*>(context);
  Thread& thread = *threads[cpu % threads.size()];
  if (block.own == nullptr) {
    thread.uncounted += block.instructions;
  } else {
    Flush(thread);
    Add(block.own->count, 1);
    thread.counter = &block.own->in_libraries;
  }
  if (block.end == Flow::kCall) {
    thread.callers[thread.depth++] = thread.counter;
  } else if (block.end == Flow::kReturn) {
    uint64_t* caller = thread.callers[--thread.depth];
    if (caller != thread.counter) Flush(thread);
    thread.counter = caller;
  }
}

bool IsOwn(uint64_t address) {
  const std::span ranges(table->own_code.data(), table->range_count);
  const auto range =
      std::ranges::upper_bound(ranges, address, {}, &BlockTable::Range::end);
  return range != ranges.end() && range->begin <= address;
}

void OnTranslation(PluginId /*id*/, Block* block) {
  const std::lock_guard lock(mutex);
  const auto size = static_cast<uint32_t>(qemu_plugin_tb_n_insns(block));
  const Instruction* last = qemu_plugin_tb_get_insn(block, size - 1);
  const std::string_view bytes(
      static_cast<const char*>(qemu_plugin_insn_data(last)),
      qemu_plugin_insn_size(last));
  const auto decoded = isa->Decode(bytes, 0);
  Translation& translation = translations.emplace_back(
      nullptr, size, decoded.empty() ? Flow::kNext : decoded[0].flow);
  const uint64_t start = qemu_plugin_tb_vaddr(block);
  const uint64_t address = start - qemu_plugin_start_code() + table->code_start;
  if (IsOwn(address) && table->block_count < table->blocks.size()) {
    translation.own = &table->blocks[table->block_count++];
    *translation.own = {address,
                        static_cast<uint32_t>(qemu_plugin_insn_vaddr(last) +
                                              bytes.size() - start),
                        size, 0, 0};
  }
  qemu_plugin_register_vcpu_tb_exec_cb(block, OnBlock, Registers::kUnused,
                                       &translation);
}

// What a thread does before and after its start function belongs to the call
// that created it.
void OnThread(PluginId /*id*/, unsigned cpu) {
  const std::lock_guard lock(mutex);
  has_threads |= calling != nullptr;
  Thread*& thread = threads[cpu % threads.size()];
  if (thread == nullptr) thread = new Thread();
  Flush(*thread);
  thread->counter = calling == nullptr ? nullptr : calling->counter;
  thread->callers.fill(thread->counter);
}

void OnSystemCall(PluginId /*id*/, unsigned cpu) {
  calling = threads[cpu % threads.size()];
  Flush(*calling);
}

// rtshim counts the first process alone.
void LeaveTable() {
  if (mmap(table, sizeof(*table), PROT_READ | PROT_WRITE,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED | MAP_NORESERVE, -1,
           0) == MAP_FAILED) {
    std::abort();
  }
}

}  // namespace

extern "C" {

extern const int qemu_plugin_version = kApiVersion;

int qemu_plugin_install(PluginId id, const Info* info, int argc, char** argv) {
  FILE* file = OpenArgument(argc, argv, "table=", "r+e");
  isa = annotate::FindInstructionSet(info->target_name);
  if (file == nullptr || isa == nullptr) return 1;
  void* memory = mmap(nullptr, sizeof(*table), PROT_READ | PROT_WRITE,
                      MAP_SHARED, fileno(file), 0);
  std::fclose(file);
  if (memory == MAP_FAILED) return 1;
  table = static_cast<BlockTable*>(memory);
  table->plugin_is_loaded = true;
  pthread_atfork(nullptr, nullptr, LeaveTable);
  qemu_plugin_register_vcpu_init_cb(id, OnThread);
  qemu_plugin_register_vcpu_syscall_cb(id, OnSystemCall);
  qemu_plugin_register_vcpu_tb_trans_cb(id, OnTranslation);
  return 0;
}

}  // extern "C"

}  // namespace rtshim::qemu
