// Follows the target's code as control passes from one IR block to the next.
//
// A position is a node of the machine graph, normally one with a mark. Going to
// IR block B means going on to the nearest mark of B. The code generator bends
// that in three ways:
//   - B has no mark, or none on this path (it was empty, became conditional
//     moves, or was copied into its predecessor). The walk stays where it is,
//     and the next step pays for both.
//   - Equal tails were merged, so the way to B leads past the mark of a block
//     that the IR does not pass.
//   - Several machine paths lead to B. The step costs their mean, weighted by
//     the compiler's branch probabilities; `Paths` lets a caller do better.

#ifndef RTSHIM_ANNOTATE_COMPILER_MACHINE_WALK_H_
#define RTSHIM_ANNOTATE_COMPILER_MACHINE_WALK_H_

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "annotate/isa/instruction_set.h"
#include "annotate/pipeline/cost.h"
#include "annotate/pipeline/machine_graph.h"

namespace rtshim::annotate {

// For each IR block its distinct successors, weighted by estimated frequency.
// Blocks are in reverse post-order.
using SourceGraph = std::vector<std::vector<Edge>>;

class MachineWalk {
 public:
  static constexpr int kExit = -2;  // As a block or a position.

  struct Step {
    int position = 0;
    Cost cost;
    double probability = 0;
  };

  struct Path {
    std::vector<PathStep> steps;
    Cost cost;
    int end = 0;  // A position.
    double probability = 1;
  };

  MachineWalk(const SourceGraph& source, const MachineGraph& machine);

  // Takes the IR edge `from` -> `to`. `to` is kExit where `from` ends the
  // function.
  Step Go(int position, int from, int to);

  // Every path to the next mark or exit, or nothing if they are too many.
  std::vector<Path> Paths(int position) const;

  bool IsMarked(int block) const { return first_mark_[block] >= 0; }
  int BlockAt(int position) const {
    return position == kExit ? kExit : machine_[position].mark;
  }

 private:
  using NextMarks = std::unordered_map<int, Step>;  // By block.

  const NextMarks& Next(int position);
  std::optional<Step> PastOtherMarks(int position, int from, int to);
  bool LeadsBeyond(int position, int block, int depth);

  const SourceGraph& source_;
  const MachineGraph& machine_;
  std::vector<int> first_mark_;
  std::map<int, NextMarks> next_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_MACHINE_WALK_H_
