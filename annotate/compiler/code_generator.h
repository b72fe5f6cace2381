// Runs the target's back end, and notes where each IR block ended up.
//
// The notes must not change the code, or the timing would be that of a program
// that nobody ships. So blocks are marked late, after register allocation, with
// debug labels, which every pass must ignore. They move with the code through
// tail duplication and block placement, and at the end become local symbols.

#ifndef RTSHIM_ANNOTATE_COMPILER_CODE_GENERATOR_H_
#define RTSHIM_ANNOTATE_COMPILER_CODE_GENERATOR_H_

#include <llvm/IR/Module.h>
#include <llvm/Target/TargetMachine.h>

#include <string>
#include <vector>

#include "annotate/compiler/library_calls.h"
#include "annotate/pipeline/machine_graph.h"

namespace rtshim::annotate {

// A function's blocks in reverse post-order. Marks are indices into it.
using BlockOrder = std::vector<llvm::BasicBlock*>;

// The symbol of label N is this followed by N.
inline constexpr char kLabelPrefix[] = ".Lrtshim";

// Its addresses are still the numbers of labels.
struct FunctionLayout {
  std::vector<BlockLayout> blocks;
  uint64_t end = 0;
};

struct GeneratedCode {
  std::string object;
  std::vector<FunctionLayout> layouts;  // One for each BlockOrder.
  std::vector<LibraryCall> calls;
};

// The back end rewrites `module`, which must be in target form.
GeneratedCode GenerateCode(llvm::Module& module, llvm::TargetMachine& target,
                           const std::vector<BlockOrder>& functions,
                           const CallFinder& finder);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_CODE_GENERATOR_H_
