// Counts the instructions that a program runs under qemu-user:
//
//   qemu-aarch64 -plugin libcount.so,out=FILE[,marks=FILE] PROGRAM
//
// `out` gets {"format": 1, "program": N, "libraries": M}. In a static program
// all count as the program's. At each getppid(), `marks` gets a line with the
// count since the last.

#include <atomic>
#include <cinttypes>
#include <cstdio>
#include <string>
#include <utility>

#include "tools/qemu_plugin/plugin_api.h"

namespace rtshim::qemu {
namespace {

uint64_t in_program = 0;
uint64_t in_libraries = 0;
FILE* marks = nullptr;
int64_t marking_call = 0;
// Inline additions are not atomic. QEMU translates all code again once there is
// a second thread.
bool has_threads = false;

template <uint64_t* kCounter>
void AddAtomically(unsigned /*cpu*/, void* amount) {
  std::atomic_ref(*kCounter).fetch_add(reinterpret_cast<uintptr_t>(amount),
                                       std::memory_order_relaxed);
}

void OnTranslation(PluginId /*id*/, Block* block) {
  const uint64_t address = qemu_plugin_tb_vaddr(block);
  const bool is_program =
      address >= qemu_plugin_start_code() && address < qemu_plugin_end_code();
  const size_t size = qemu_plugin_tb_n_insns(block);
  if (has_threads) {
    qemu_plugin_register_vcpu_tb_exec_cb(
        block,
        is_program ? AddAtomically<&in_program> : AddAtomically<&in_libraries>,
        Registers::kUnused, reinterpret_cast<void*>(size));
  } else {
    qemu_plugin_register_vcpu_tb_exec_inline(
        block, InlineOperation::kAdd, is_program ? &in_program : &in_libraries,
        size);
  }
}

void OnSystemCall(PluginId /*id*/, unsigned /*cpu*/, int64_t number,
                  int64_t /*result*/) {
  static uint64_t last = 0;
  if (number != marking_call) return;
  const uint64_t now = in_program + in_libraries;
  std::fprintf(marks, "%" PRIu64 "\n", now - std::exchange(last, now));
}

void OnExit(PluginId /*id*/, void* context) {
  auto* out = static_cast<FILE*>(context);
  std::fprintf(out,
               "{\"format\": 1, \"program\": %" PRIu64
               ", \"libraries\": %" PRIu64 "}\n",
               in_program, in_libraries);
  std::fflush(nullptr);
}

}  // namespace

extern "C" {

extern const int qemu_plugin_version = kApiVersion;

int qemu_plugin_install(PluginId id, const Info* info, int argc, char** argv) {
  FILE* out = OpenArgument(argc, argv, "out=", "we");
  if (out == nullptr) {
    std::fputs("libcount.so: give out=FILE, where FILE can be written\n",
               stderr);
    return 1;
  }
  marks = OpenArgument(argc, argv, "marks=", "we");
  marking_call = std::string(info->target_name) == "aarch64" ? 173 : 110;
  if (marks != nullptr)
    qemu_plugin_register_vcpu_syscall_ret_cb(id, OnSystemCall);
  qemu_plugin_register_vcpu_init_cb(
      id, [](PluginId, unsigned cpu) { has_threads |= cpu > 0; });
  qemu_plugin_register_vcpu_tb_trans_cb(id, OnTranslation);
  qemu_plugin_register_atexit_cb(id, OnExit, out);
  return 0;
}

}  // extern "C"

}  // namespace rtshim::qemu
