// Finds the loads and stores that the back end adds, and the IR does not show:
// spills, saved registers, arguments on the stack, constants, jump tables and
// the global offset table.

#ifndef RTSHIM_ANNOTATE_COMPILER_HIDDEN_ACCESSES_H_
#define RTSHIM_ANNOTATE_COMPILER_HIDDEN_ACCESSES_H_

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdint>
#include <vector>

#include "annotate/pipeline/machine_graph.h"

namespace llvm {
class MachineInstr;
}  // namespace llvm

namespace rtshim::annotate {

// Appends those of `instruction` to the earlier ones of its block. `label` is
// asked for their address.
void FindHiddenAccesses(const llvm::MachineInstr& instruction,
                        llvm::function_ref<uint64_t()> label,
                        std::vector<HiddenAccess>& accesses);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_HIDDEN_ACCESSES_H_
