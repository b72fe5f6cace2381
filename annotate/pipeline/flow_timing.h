// Times a function's blocks and edges on a core's pipeline.
//
// A block is timed in the state in which it is usually entered: the head of a
// loop as the round before leaves it, any other block as its likeliest
// predecessor does. An edge pays for what the next few instructions take
// longer, or shorter, in the state that it really hands over.
//
// Edges also pay for the branch predictor. The branch that leaves a loop is
// mispredicted when it leaves. Other branches, whose history is not known
// before the run, pay the table's miss rate of the penalty each time; less if
// the compiler knows that they nearly always go one way.

#ifndef RTSHIM_ANNOTATE_PIPELINE_FLOW_TIMING_H_
#define RTSHIM_ANNOTATE_PIPELINE_FLOW_TIMING_H_

#include <span>
#include <vector>

#include "annotate/isa/instruction.h"
#include "annotate/pipeline/core_table.h"
#include "annotate/pipeline/machine_graph.h"
#include "annotate/pipeline/pipeline.h"

namespace rtshim::annotate {

// Sets the cycles of every node and edge. Returns the timing of each node's
// instructions.
std::vector<std::vector<InstructionTiming>> TimeOnPipeline(
    const CoreTable& table, MachineGraph& graph);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_PIPELINE_FLOW_TIMING_H_
