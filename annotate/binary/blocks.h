// Splits the code of a target's ELF file into functions and basic blocks.
//
// It needs nothing from the compiler. Functions come from the symbols; code
// that no symbol covers is split where it is called. A block starts at the
// destination of a jump, a jump table's too, and ends after any jump, call or
// return.

#ifndef RTSHIM_ANNOTATE_BINARY_BLOCKS_H_
#define RTSHIM_ANNOTATE_BINARY_BLOCKS_H_

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "annotate/binary/elf_file.h"
#include "annotate/isa/instruction_set.h"
#include "annotate/pipeline/cost.h"
#include "annotate/pipeline/pipeline.h"

namespace rtshim::annotate {

struct BasicBlock {
  std::vector<Instruction> code;  // Never empty.
  Cost delay;
  std::vector<uint64_t> successors;  // Within the function, in address order.
  // Only on a pipeline (block_timing.h).
  std::vector<InstructionTiming> timings;
  std::map<uint64_t, double> edge_cycles;  // By successor.

  uint64_t address() const { return code.front().address; }
};

struct FunctionRange {
  std::string name;  // SECTION+OFFSET if it has no symbol.
  const ElfFile::Section* section = nullptr;
  uint64_t begin = 0;
  uint64_t end = 0;
};

// In address order, without the data that mapping symbols mark within code.
std::vector<FunctionRange> FindFunctions(const ElfFile& elf,
                                         const InstructionSet& isa);

std::vector<BasicBlock> SplitIntoBlocks(const ElfFile& elf,
                                        const InstructionSet& isa,
                                        const FunctionRange& function);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_BINARY_BLOCKS_H_
