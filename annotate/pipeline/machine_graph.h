// The control flow of one target function, with marks that tie it to the IR.
//
// The code generator reports where each machine block starts, which blocks can
// follow it, and where the code of each IR block begins (its marks; a block may
// have none, or several copies). The graph splits the decoded instructions at
// every mark and conditional jump, so each node has one cost.

#ifndef RTSHIM_ANNOTATE_PIPELINE_MACHINE_GRAPH_H_
#define RTSHIM_ANNOTATE_PIPELINE_MACHINE_GRAPH_H_

#include <cstdint>
#include <span>
#include <vector>

#include "annotate/isa/instruction.h"
#include "annotate/pipeline/cost.h"

namespace rtshim::annotate {

struct Edge {
  int to = 0;
  double weight = 0;
  double cycles = 0;  // What taking it adds on a pipeline; may be negative.
};

// A load or a store that the back end added.
struct HiddenAccess {
  uint64_t address = 0;   // Of the instruction.
  uint64_t constant = 0;  // Tells constants apart. Zero: it is in the frame.
  int64_t offset = 0;     // From the top of the frame.
  int bytes = 0;
  bool writes = false;
};

struct BlockLayout {
  struct Mark {
    int block = 0;  // The index of an IR block.
    uint64_t address = 0;
  };

  uint64_t address = 0;
  std::vector<Mark> marks;
  std::vector<Edge> successors;
  std::vector<HiddenAccess> accesses{};
};

struct MachineNode {
  static constexpr int kNoMark = -1;

  int mark = kNoMark;  // The IR block that begins here.
  std::span<const Instruction> code;
  Cost cost;
  // Weights are probabilities. After a conditional jump the jump comes first.
  std::vector<Edge> successors;

  bool branches() const {
    return !code.empty() && code.back().flow == Flow::kConditionalJump &&
           successors.size() == 2;
  }
};

// Node 0 is the function's entry.
using MachineGraph = std::vector<MachineNode>;

// `blocks` are in address order. The graph refers to `code`.
MachineGraph BuildMachineGraph(std::span<const BlockLayout> blocks,
                               std::span<const Instruction> code);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_PIPELINE_MACHINE_GRAPH_H_
