// The memory that `rtshim calibrate` shares with its plugin in QEMU. The counts
// can be read while the binary runs, and however it ends.

#ifndef RTSHIM_ANNOTATE_CALIBRATE_BLOCK_TABLE_H_
#define RTSHIM_ANNOTATE_CALIBRATE_BLOCK_TABLE_H_

#include <array>
#include <cstdint>

namespace rtshim::annotate {

// Addresses are those of the ELF file. Only the pages in use take memory.
struct BlockTable {
  struct Range {
    uint64_t begin;
    uint64_t end;
  };

  // As QEMU translated it: blocks may overlap, or be there twice.
  struct Block {
    uint64_t address;
    uint32_t bytes;
    uint32_t instructions;
    uint64_t count;
    uint64_t in_libraries;  // Instructions of the calls that it ends in.
  };

  // For the plugin.
  uint64_t code_start;  // Of the first executable segment.
  uint64_t range_count;
  std::array<Range, 1 << 20> own_code;  // In order. The rest is libraries.

  // From the plugin.
  bool plugin_is_loaded;
  uint64_t startup;  // Instructions that no block of the program asked for.
  uint64_t block_count;
  std::array<Block, 1 << 22> blocks;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_CALIBRATE_BLOCK_TABLE_H_
