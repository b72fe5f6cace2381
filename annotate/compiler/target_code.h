// The target's code for a module, decoded and tied to the module's blocks.
//
// The back end runs in a child process. It gets its own copy of the IR to
// rewrite, and if it meets something that it cannot compile, the build goes on
// with estimates.

#ifndef RTSHIM_ANNOTATE_COMPILER_TARGET_CODE_H_
#define RTSHIM_ANNOTATE_COMPILER_TARGET_CODE_H_

#include <optional>
#include <string>
#include <vector>

#include "annotate/compiler/code_generator.h"
#include "annotate/compiler/options.h"
#include "annotate/isa/instruction_set.h"

namespace rtshim::annotate {

struct TargetFunction {
  std::vector<BlockLayout> blocks;  // Empty if it has no code.
  std::vector<Instruction> code;
};

struct TargetCode {
  std::string object;
  std::vector<TargetFunction> functions;  // One for each BlockOrder.
  std::vector<LibraryCall> calls;
};

// Leaves `module` as it is. Nothing if the back end failed.
std::optional<TargetCode> CompileForTarget(
    llvm::Module& module, llvm::TargetMachine& target,
    const InstructionSet& isa, const Options& options,
    const std::vector<BlockOrder>& functions, const CallFinder& finder);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_TARGET_CODE_H_
