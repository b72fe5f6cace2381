// What the host must charge in one IR block, and on the edges that leave it.

#ifndef RTSHIM_ANNOTATE_COMPILER_BLOCK_PLAN_H_
#define RTSHIM_ANNOTATE_COMPILER_BLOCK_PLAN_H_

#include <llvm/ADT/DenseMap.h>
#include <llvm/IR/BasicBlock.h>

#include <algorithm>
#include <functional>
#include <vector>

#include "annotate/pipeline/cost.h"

namespace llvm {
class IRBuilderBase;
}  // namespace llvm

namespace rtshim::annotate {

// A further cost that depends on values at run time.
struct Surcharge {
  // Emits code, on the edge, for an integer that indexes `costs`.
  std::function<llvm::Value*(llvm::IRBuilderBase&)> index;
  std::vector<Cost> costs;
};

struct EdgePlan {
  llvm::BasicBlock* to = nullptr;
  Cost cost;  // From the start of the block that it leaves.
  std::vector<Surcharge> surcharges;
  double frequency = 0;  // A static guess.
};

struct BlockPlan {
  llvm::BasicBlock* block = nullptr;
  std::vector<EdgePlan> edges;  // One for each distinct successor.
  Cost exit;                    // If it has none.
  llvm::DenseMap<const llvm::Instruction*, Cost> reached;

  // Of all ways out.
  Cost LeastCost() const {
    return edges.empty()
               ? exit
               : std::ranges::min_element(edges, {}, &EdgePlan::cost)->cost;
  }
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_BLOCK_PLAN_H_
