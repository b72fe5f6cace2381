// Warns of source code that only a cross compiler would see. The front end runs
// for the host, so what stands under `#ifdef __aarch64__` is never timed.

#ifndef RTSHIM_ANNOTATE_COMPILER_UNSEEN_CODE_H_
#define RTSHIM_ANNOTATE_COMPILER_UNSEEN_CODE_H_

#include <llvm/IR/Module.h>

#include "annotate/isa/instruction_set.h"

namespace rtshim::annotate {

// At most once for a translation unit, and never for a system header.
void WarnOfUnseenCode(const llvm::Module& module,
                      const Conventions& conventions);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_UNSEEN_CODE_H_
