// What the host must charge, and where, in one function.
//
// Costs sit on the edges of the IR. Within a block, each instruction
// knows how much of that has been spent when it is reached, so that a clock
// read sees the right time and a call that never returns has been paid up to.

#ifndef RTSHIM_ANNOTATE_COMPILER_COST_PLAN_H_
#define RTSHIM_ANNOTATE_COMPILER_COST_PLAN_H_

#include <llvm/ADT/DenseMap.h>
#include <llvm/IR/Function.h>

#include <vector>

#include "annotate/compiler/block_plan.h"
#include "annotate/compiler/library_calls.h"
#include "annotate/isa/instruction_set.h"
#include "annotate/pipeline/machine_graph.h"

namespace rtshim::annotate {

struct CostPlan {
  std::vector<BlockPlan> blocks;  // In reverse post-order.
  llvm::DenseMap<const llvm::Instruction*, std::vector<LibraryCall>>
      library_calls;
  // Where the target would run other code, and in which function of the source.
  llvm::DenseMap<const llvm::Instruction*, llvm::StringRef> target_only;
  bool estimated = false;
  bool guessed = false;  // Estimated, and perhaps far from the truth.
};

// With an empty `machine`, each IR instruction counts as one of the target's.
CostPlan PlanCosts(const std::vector<llvm::BasicBlock*>& blocks,
                   const MachineGraph& machine, const InstructionSet& isa);

// The call that the host's back end could turn into a jump, if any.
llvm::CallInst* TailCallOf(llvm::BasicBlock& block);

// Gives each tail call its own return, as the back end would have done if no
// charges came between the two.
void ExposeTailCalls(CostPlan& plan);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_COST_PLAN_H_
