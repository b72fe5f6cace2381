// Optimises the host's IR as clang would for the target.
//
// The front end ran for the host, so every type and call follows the host's ABI
// and must go on doing so. Only the choices that the optimiser makes (inlining,
// unrolling, vectorising) are the target's. The result is portable IR from
// which both back ends then work, block for block.

#ifndef RTSHIM_ANNOTATE_COMPILER_OPTIMIZER_H_
#define RTSHIM_ANNOTATE_COMPILER_OPTIMIZER_H_

#include <llvm/IR/Module.h>
#include <llvm/Passes/OptimizationLevel.h>
#include <llvm/Target/TargetMachine.h>

#include <memory>

#include "annotate/compiler/options.h"
#include "annotate/isa/instruction_set.h"

namespace rtshim::annotate {

// Null if LLVM does not know the CPU.
std::unique_ptr<llvm::TargetMachine> CreateTargetMachine(
    const llvm::Module& module, const Options& options,
    const Conventions& conventions, llvm::OptimizationLevel level);

// The module is the host's again afterwards.
void OptimizeForTarget(llvm::Module& module, llvm::TargetMachine& target,
                       const Options& options, llvm::OptimizationLevel level);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_OPTIMIZER_H_
