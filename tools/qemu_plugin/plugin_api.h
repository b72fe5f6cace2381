// The part of QEMU 7.2's plugin interface that we use. Debian ships no header.

#ifndef RTSHIM_TOOLS_QEMU_PLUGIN_PLUGIN_API_H_
#define RTSHIM_TOOLS_QEMU_PLUGIN_PLUGIN_API_H_

#include <cstddef>
#include <cstdint>

namespace rtshim::qemu {

inline constexpr int kApiVersion = 1;

using PluginId = uint64_t;
struct Block;
enum class InlineOperation : int { kAdd };

extern "C" {

void qemu_plugin_register_vcpu_tb_trans_cb(PluginId id,
                                           void (*on_translation)(PluginId,
                                                                  Block*));
void qemu_plugin_register_vcpu_tb_exec_inline(Block* block,
                                              InlineOperation operation,
                                              uint64_t* counter,
                                              uint64_t amount);
void qemu_plugin_register_atexit_cb(PluginId id,
                                    void (*on_exit)(PluginId, void*),
                                    void* context);
size_t qemu_plugin_tb_n_insns(const Block* block);
uint64_t qemu_plugin_tb_vaddr(const Block* block);
// The main program's code, without shared libraries.
uint64_t qemu_plugin_start_code();
uint64_t qemu_plugin_end_code();

}  // extern "C"

}  // namespace rtshim::qemu

#endif  // RTSHIM_TOOLS_QEMU_PLUGIN_PLUGIN_API_H_
