// Finds loops that may repeat without changing anything.
//
// Such a loop only waits for another thread or a handler, so the runtime can
// skip its rounds. Whether a round changed nothing is partly known only at run
// time: an exchange must have stored what it found, a compare-and-swap must
// have failed, and each variable must have kept its value.

#ifndef RTSHIM_ANNOTATE_COMPILER_SPIN_LOOPS_H_
#define RTSHIM_ANNOTATE_COMPILER_SPIN_LOOPS_H_

#include <llvm/IR/Function.h>

#include <vector>

namespace rtshim::annotate {

struct SpinLoop {
  llvm::BasicBlock* header = nullptr;
  llvm::BasicBlock* latch = nullptr;
  std::vector<llvm::BasicBlock*> blocks;
};

std::vector<SpinLoop> FindSpinLoops(llvm::Function& function);

// Adds code that tells, at the end of the latch, whether this round changed
// nothing.
llvm::Value* EmitUnchanged(const SpinLoop& loop);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_SPIN_LOOPS_H_
