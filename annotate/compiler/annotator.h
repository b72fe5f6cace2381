// Annotates one translation unit: from clang's unoptimised IR for the host, to
// optimised IR that charges what the target's code would take.

#ifndef RTSHIM_ANNOTATE_COMPILER_ANNOTATOR_H_
#define RTSHIM_ANNOTATE_COMPILER_ANNOTATOR_H_

#include <llvm/IR/Module.h>
#include <llvm/Passes/OptimizationLevel.h>

#include "annotate/compiler/options.h"

namespace rtshim::annotate {

// Errors go to the module's context, and so become clang's.
void Annotate(llvm::Module& module, const Options& options,
              llvm::OptimizationLevel level);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_ANNOTATOR_H_
