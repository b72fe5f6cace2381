// Gives each IR edge the cost of the target code that runs when it is taken.
//
// The host runs the IR, so it knows the IR block but not the position in the
// target's code, and one block can stand at several positions: one for each
// copy that tail duplication made, or for each predecessor if it has no code of
// its own. Each block therefore has a usual position, where it is most
// often. An edge that arrives elsewhere pays the difference, measured along the
// likeliest way on. Where the other way out of a branch then needs another
// difference, it gets a correction that depends on the predecessor.

#ifndef RTSHIM_ANNOTATE_COMPILER_EDGE_COSTS_H_
#define RTSHIM_ANNOTATE_COMPILER_EDGE_COSTS_H_

#include <map>
#include <vector>

#include "annotate/compiler/machine_walk.h"
#include "annotate/pipeline/cost.h"

namespace rtshim::annotate {

struct EdgeCost {
  Cost cost;
  std::map<int, Cost> corrections;  // By the predecessor of the edge's source.
};

struct BlockCost {
  int usual_position = 0;
  std::vector<EdgeCost> edges;  // In the order of the source graph.
  Cost exit;                    // For a block without successors.
};

class EdgeCosts {
 public:
  EdgeCosts(const SourceGraph& source, MachineWalk& walk);

  // In whole instructions and cycles.
  BlockCost Of(int block);

  // What arriving in `block` at `position` costs beyond arriving at its usual
  // position.
  Cost Offset(int block, int position);

 private:
  using Shares = std::map<int, double>;  // By position.

  void FindUsualPositions();
  int Likeliest(int block) const;
  Cost Leave(int block, int position, int to);

  const SourceGraph& source_;
  MachineWalk& walk_;
  std::vector<int> usual_positions_;
  std::vector<std::vector<int>> predecessors_;
  std::map<std::pair<int, int>, Cost> offsets_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_EDGE_COSTS_H_
