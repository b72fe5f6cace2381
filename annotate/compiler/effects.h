// What an instruction means to the runtime: whether other threads can see it,
// whether it needs the thread's own TLS, and whether it leaves annotated code.

#ifndef RTSHIM_ANNOTATE_COMPILER_EFFECTS_H_
#define RTSHIM_ANNOTATE_COMPILER_EFFECTS_H_

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/IR/Function.h>
#include <llvm/IR/InstrTypes.h>

#include <vector>

namespace rtshim::annotate {

enum class CallKind : uint8_t {
  kNone,  // No call, or one that knows nothing of time and TLS, like strlen.
  kAnnotated,  // To annotated code of this module.
  kLibrary,    // To a known function of the C or C++ library, or by assembly.
  kUnknown,
};

// The function that a call is sure to reach, if it is known.
llvm::Function* KnownCallee(const llvm::CallBase& call);

// Atomics, fences and volatile accesses that another thread could see.
class OrderingPoints {
 public:
  bool Contains(const llvm::Instruction& instruction);

 private:
  bool IsPrivate(const llvm::Value* address);

  llvm::DenseMap<const llvm::Value*, bool> is_private_;
};

bool UsesTls(const llvm::Instruction& instruction);

class CallEffects {
 public:
  explicit CallEffects(const std::vector<llvm::Function*>& annotated);

  CallKind KindOf(const llvm::Instruction& instruction) const;

  // Whether the runtime may switch threads before the function returns.
  bool MaySwitch(const llvm::Function& function) const {
    return may_switch_.contains(&function);
  }
  // Whether it calls no annotated code, and so cannot be part of a recursion.
  bool IsLeaf(const llvm::Function& function) const {
    return leaves_.contains(&function);
  }

  // `clone` has taken over the body of `function`.
  void AddClone(const llvm::Function& function, const llvm::Function& clone);

 private:
  llvm::DenseSet<const llvm::Function*> annotated_;
  llvm::DenseSet<const llvm::Function*> may_switch_;
  llvm::DenseSet<const llvm::Function*> leaves_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_EFFECTS_H_
