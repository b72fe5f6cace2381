// The part of QEMU 7.2's plugin interface that we use. Debian ships no header.

#ifndef RTSHIM_TOOLS_QEMU_PLUGIN_PLUGIN_API_H_
#define RTSHIM_TOOLS_QEMU_PLUGIN_PLUGIN_API_H_

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <span>
#include <string_view>

namespace rtshim::qemu {

inline constexpr int kApiVersion = 1;

using PluginId = uint64_t;
struct Block;
struct Instruction;
enum class InlineOperation : int { kAdd };
enum class Registers : int { kUnused };
struct Info {
  const char* target_name;
};
enum class Direction : int { kBoth = 3 };
using MemoryInfo = uint32_t;

extern "C" {

void qemu_plugin_register_vcpu_tb_trans_cb(PluginId id,
                                           void (*on_translation)(PluginId,
                                                                  Block*));
void qemu_plugin_register_vcpu_tb_exec_inline(Block* block,
                                              InlineOperation operation,
                                              uint64_t* counter,
                                              uint64_t amount);
void qemu_plugin_register_vcpu_tb_exec_cb(Block* block,
                                          void (*on_entry)(unsigned cpu, void*),
                                          Registers registers, void* context);
// A new thread's runs in the thread that creates it.
void qemu_plugin_register_vcpu_init_cb(PluginId id,
                                       void (*on_start)(PluginId,
                                                        unsigned cpu));
// It passes the call's number and arguments too, which a handler may leave out.
void qemu_plugin_register_vcpu_syscall_cb(PluginId id,
                                          void (*on_call)(PluginId,
                                                          unsigned cpu));
void qemu_plugin_register_vcpu_syscall_ret_cb(
    PluginId id,
    void (*on_return)(PluginId, unsigned cpu, int64_t number, int64_t result));
void qemu_plugin_register_atexit_cb(PluginId id,
                                    void (*on_exit)(PluginId, void*),
                                    void* context);
void qemu_plugin_register_vcpu_insn_exec_cb(const Instruction* instruction,
                                            void (*on_execution)(unsigned,
                                                                 void*),
                                            Registers flags, void* context);
void qemu_plugin_register_vcpu_mem_cb(const Instruction* instruction,
                                      void (*on_access)(unsigned, MemoryInfo,
                                                        uint64_t, void*),
                                      Registers flags, Direction direction,
                                      void* context);
unsigned qemu_plugin_mem_size_shift(MemoryInfo info);
bool qemu_plugin_mem_is_store(MemoryInfo info);
size_t qemu_plugin_tb_n_insns(const Block* block);
uint64_t qemu_plugin_tb_vaddr(const Block* block);
const Instruction* qemu_plugin_tb_get_insn(const Block* block, size_t index);
uint64_t qemu_plugin_insn_vaddr(const Instruction* instruction);
const void* qemu_plugin_insn_data(const Instruction* instruction);
size_t qemu_plugin_insn_size(const Instruction* instruction);
// The main program's code, without shared libraries.
uint64_t qemu_plugin_start_code();
uint64_t qemu_plugin_end_code();

}  // extern "C"

// Opens the file that the argument starting with `key` names. Null if none
// does.
inline FILE* OpenArgument(int argc, char** argv, std::string_view key,
                          const char* mode) {
  for (const std::string_view argument : std::span(argv, argc)) {
    if (argument.starts_with(key))
      return std::fopen(&argument[key.size()], mode);
  }
  return nullptr;
}

}  // namespace rtshim::qemu

#endif  // RTSHIM_TOOLS_QEMU_PLUGIN_PLUGIN_API_H_
