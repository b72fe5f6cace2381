// Tells which source code the instructions of a target's binary came from.

#ifndef RTSHIM_ANNOTATE_CALIBRATE_SOURCE_MAP_H_
#define RTSHIM_ANNOTATE_CALIBRATE_SOURCE_MAP_H_

#include <map>
#include <span>
#include <string>
#include <vector>

#include "annotate/binary/blocks.h"
#include "annotate/calibrate/block_table.h"
#include "base/status.h"
#include "target/calibration/tally.h"

namespace rtshim::annotate {

// Names are cut down to what every compiler agrees on.
struct Frame {
  std::string function;  // Without scope, parameters or template arguments.
  std::string file;      // Without its folder. Empty if it is not known.
  int line = 0;

  auto operator<=>(const Frame&) const = default;
};

// A line, then the calls that it was inlined through.
using Frames = std::vector<Frame>;

Frames FramesOf(const Tally::Module& module, int place);

struct CountedBlock {
  std::string symbol;                // Without the suffix of a clone.
  std::vector<Frames> instructions;  // Never empty, nor is any of them.
  double count = 0;
  double in_libraries = 0;
};

class SourceMap {
 public:
  // `tally` tells the program's own functions from those of libraries.
  static StatusOr<SourceMap> Read(const std::string& path, const ElfFile& elf,
                                  const Tally& tally);

  std::vector<BlockTable::Range> OwnCode() const;
  bool has_symbols() const { return has_symbols_; }
  bool has_lines() const { return has_lines_; }

  StatusOr<std::vector<CountedBlock>> Describe(
      std::span<const BlockTable::Block> blocks) const;

 private:
  SourceMap(std::string path, const ElfFile& elf)
      : path_(std::move(path)), elf_(&elf) {}

  // Empty frames for an address without debug information.
  StatusOr<std::map<uint64_t, Frames>> LookUp(
      std::vector<uint64_t> addresses) const;

  std::string path_;
  const ElfFile* elf_;
  std::vector<FunctionRange> own_;
  bool has_symbols_ = false;
  bool has_lines_ = false;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_CALIBRATE_SOURCE_MAP_H_
