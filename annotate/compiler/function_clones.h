// Keeps the cycles spent in a register across calls within a module.
//
// Passing them through memory puts a store and a load on the path of every call
// and return, which triples the time of a small function. So the body of a
// function that is called directly moves to a clone, which takes the sum as its
// last argument and returns it beside its result. If others can call the
// function, it stays as a wrapper round its clone.

#ifndef RTSHIM_ANNOTATE_COMPILER_FUNCTION_CLONES_H_
#define RTSHIM_ANNOTATE_COMPILER_FUNCTION_CLONES_H_

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>
#include <llvm/IR/Instructions.h>

#include <vector>

#include "annotate/compiler/effects.h"

namespace rtshim::annotate {

class FunctionClones {
 public:
  struct Call {
    llvm::Value* spent;  // After the call.
    llvm::Instruction* call;
  };

  // Moves bodies. Each function that lost its own is left calling itself, which
  // Redirect turns into the wrapper.
  FunctionClones(const std::vector<llvm::Function*>& candidates,
                 CallEffects& effects);

  // Null if the function has none.
  llvm::Function* CloneOf(llvm::Function* function) const {
    return clones_.lookup(function);
  }
  bool IsClone(const llvm::Function& function) const {
    return is_clone_.contains(&function);
  }
  bool CanRedirect(const llvm::CallBase& call) const;

  // Replaces the call by one to the clone. An invoke must have a normal
  // destination of its own.
  Call Redirect(llvm::CallBase& call, llvm::Value* spent) const;

  // Makes a return in a clone hand back `spent` too.
  static void Return(llvm::ReturnInst& exit, llvm::Value* spent);

  void EraseUnusedWrappers();

 private:
  llvm::MapVector<llvm::Function*, llvm::Function*> clones_;
  llvm::DenseSet<const llvm::Function*> is_clone_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_FUNCTION_CLONES_H_
