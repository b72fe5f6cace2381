// Turns the host's IR into IR that the target's back end accepts.
//
// The result is only timed, never run, so a stand-in need not compute the same.
// long double becomes the target's own 128-bit type. An x86 intrinsic becomes
// one instruction, and x86 assembly one for each of its statements. No block or
// edge changes.

#ifndef RTSHIM_ANNOTATE_COMPILER_TARGET_FORM_H_
#define RTSHIM_ANNOTATE_COMPILER_TARGET_FORM_H_

#include <llvm/IR/Module.h>

#include "annotate/compiler/options.h"
#include "annotate/isa/instruction_set.h"

namespace rtshim::annotate {

// False if the function needs a stand-in, which makes its time an estimate.
bool HasTargetForm(const llvm::Function& function,
                   const Conventions& conventions);

// Whether it lacks one for another reason than the C++ library's own `pause`
// and arithmetic on long double, whose stand-ins are what the target runs.
bool HasGuessedForm(const llvm::Function& function,
                    const Conventions& conventions);

void ConvertToTargetForm(llvm::Module& module, const Conventions& conventions,
                         const Options& options, bool optimized);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_TARGET_FORM_H_
