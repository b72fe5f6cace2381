// Finds out which of several machine paths serves an IR edge.
//
// The back end turns `a && b` into two branches, and a switch into a tree of
// comparisons, so an edge's cost depends on the operands. The host has them
// too: the edge gets a surcharge, over the mean that it costs otherwise. Where
// the machine code does not have the expected shape, the mean stands.

#ifndef RTSHIM_ANNOTATE_COMPILER_PATH_CHOICE_H_
#define RTSHIM_ANNOTATE_COMPILER_PATH_CHOICE_H_

#include "annotate/compiler/block_plan.h"
#include "annotate/compiler/edge_costs.h"

namespace rtshim::annotate {

struct BlockInMachine {
  const InstructionSet& isa;
  const SourceGraph& source;
  MachineWalk& walk;
  EdgeCosts& costs;
  int index;
  int usual_position;
};

void TellPathsApart(BlockPlan& plan, const BlockInMachine& block);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_PATH_CHOICE_H_
