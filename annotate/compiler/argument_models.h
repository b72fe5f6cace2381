// Which library functions have a cost that follows their arguments:
// those in annotate/abi/library_calls.inc.

#ifndef RTSHIM_ANNOTATE_COMPILER_ARGUMENT_MODELS_H_
#define RTSHIM_ANNOTATE_COMPILER_ARGUMENT_MODELS_H_

#include <llvm/ADT/StringRef.h>

namespace rtshim::annotate {

// When the runtime's model must see a call. Neither, if there is no model.
struct ModelHooks {
  bool any() const { return before || after; }

  bool before = false;
  bool after = false;
  bool through_pointers = true;  // Or only a direct call.
};

ModelHooks ModelHooksOf(llvm::StringRef callee);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_ARGUMENT_MODELS_H_
