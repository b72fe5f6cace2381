// Counts the instructions that a single-threaded program runs under qemu-user:
//
//   qemu-aarch64 -plugin libcount.so,out=FILE PROGRAM
//
// FILE gets {"format": 1, "program": N, "libraries": M}. In a static program
// all count as the program's.

#include <cinttypes>
#include <cstdio>
#include <string_view>

#include "tools/qemu_plugin/plugin_api.h"

namespace rtshim::qemu {
namespace {

uint64_t in_program = 0;
uint64_t in_libraries = 0;

void OnTranslation(PluginId /*id*/, Block* block) {
  const uint64_t address = qemu_plugin_tb_vaddr(block);
  const bool is_program =
      address >= qemu_plugin_start_code() && address < qemu_plugin_end_code();
  qemu_plugin_register_vcpu_tb_exec_inline(
      block, InlineOperation::kAdd, is_program ? &in_program : &in_libraries,
      qemu_plugin_tb_n_insns(block));
}

void OnExit(PluginId /*id*/, void* context) {
  auto* out = static_cast<FILE*>(context);
  std::fprintf(out,
               "{\"format\": 1, \"program\": %" PRIu64
               ", \"libraries\": %" PRIu64 "}\n",
               in_program, in_libraries);
  std::fclose(out);
}

}  // namespace

extern "C" {

extern const int qemu_plugin_version = kApiVersion;

int qemu_plugin_install(PluginId id, const void* /*info*/, int argc,
                        char** argv) {
  constexpr std::string_view kOut = "out=";
  FILE* out = argc == 1 && std::string_view(argv[0]).starts_with(kOut)
                  ? std::fopen(argv[0] + kOut.size(), "we")
                  : nullptr;
  if (out == nullptr) {
    std::fputs("libcount.so: give out=FILE, where FILE can be written\n",
               stderr);
    return 1;
  }
  qemu_plugin_register_vcpu_tb_trans_cb(id, OnTranslation);
  qemu_plugin_register_atexit_cb(id, OnExit, out);
  return 0;
}

}  // extern "C"

}  // namespace rtshim::qemu
