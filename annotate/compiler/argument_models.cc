#include "annotate/compiler/argument_models.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringMap.h>

namespace rtshim::annotate {

ModelHooks ModelHooksOf(llvm::StringRef callee) {
  static const llvm::StringMap<ModelHooks> models = [] {
    llvm::StringMap<ModelHooks> table;
    const auto add = [&](llvm::StringRef names, ModelHooks hooks) {
      for (llvm::StringRef name : llvm::split(names, ' ')) table[name] = hooks;
    };
#define BEFORE(model, names) add(names, {true, false});
#define AFTER(model, names) add(names, {false, true});
#define AROUND(before, after, names) add(names, {true, true});
#define ADDED(model, names) add(names, {true, false, false});
#include "annotate/abi/library_calls.inc"
    return table;
  }();
  return models.lookup(callee);
}

}  // namespace rtshim::annotate
