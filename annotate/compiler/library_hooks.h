// Lets the runtime price a call out of the module. The call itself is left as
// it is, so a wrong model can change a program's time but not what it does.

#ifndef RTSHIM_ANNOTATE_COMPILER_LIBRARY_HOOKS_H_
#define RTSHIM_ANNOTATE_COMPILER_LIBRARY_HOOKS_H_

#include "annotate/compiler/library_calls.h"
#include "annotate/compiler/runtime_interface.h"

namespace rtshim::annotate {

// `point_after` gives the place for code that is to follow `instruction`.
void EmitLibraryHooks(const LibraryCall& call, llvm::Instruction& instruction,
                      int32_t place, RuntimeInterface& runtime,
                      llvm::function_ref<llvm::Instruction*()> point_after);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_LIBRARY_HOOKS_H_
