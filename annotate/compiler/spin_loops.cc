#include "annotate/compiler/spin_loops.h"

#include <llvm/Analysis/CFG.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/IntrinsicInst.h>

namespace rtshim::annotate {
namespace {

bool IsIdleCall(const llvm::CallBase& call) {
  if (const auto* assembly =
          llvm::dyn_cast<llvm::InlineAsm>(call.getCalledOperand())) {
    std::string text = assembly->getAsmString();
    std::erase_if(text, [](char c) { return std::isspace(c) || c == ';'; });
    return call.arg_empty() && call.getType()->isVoidTy() &&
           llvm::is_contained<std::string>(
               {"", "pause", "nop", "repnop", "mfence", "lfence"}, text);
  }
  const auto* intrinsic = llvm::dyn_cast<llvm::IntrinsicInst>(&call);
  if (intrinsic == nullptr) return false;
  const llvm::StringRef name = call.getCalledOperand()->getName();
  return intrinsic->isAssumeLikeIntrinsic() || name.ends_with(".pause") ||
         name.ends_with("fence") ||
         (call.doesNotAccessMemory() && !call.mayHaveSideEffects());
}

// A value that was computed, such as a counter, is all but sure to be new.
bool MayRepeat(const llvm::Value* value) {
  while (const auto* cast = llvm::dyn_cast<llvm::CastInst>(value)) {
    value = cast->getOperand(0);
  }
  const auto* operation = llvm::dyn_cast<llvm::BinaryOperator>(value);
  return value->getType()->isIntOrPtrTy() &&
         !llvm::isa<llvm::GetElementPtrInst>(value) &&
         (operation == nullptr ||
          operation->getOpcode() == llvm::Instruction::And);
}

// Whether a write can be tested, in every round, for having changed nothing.
bool IsTestableWrite(const llvm::Instruction& instruction) {
  if (const auto* store = llvm::dyn_cast<llvm::StoreInst>(&instruction)) {
    // Unoptimised code keeps its temporaries in the frame.
    return store->isSimple() &&
           llvm::isa<llvm::AllocaInst>(store->getPointerOperand()) &&
           store->getValueOperand()->getType()->isIntOrPtrTy() &&
           MayRepeat(store->getValueOperand());
  }
  if (const auto* update = llvm::dyn_cast<llvm::AtomicRMWInst>(&instruction)) {
    return update->getType()->isIntOrPtrTy() &&
           (update->getOperation() == llvm::AtomicRMWInst::Xchg ||
            update->getOperation() == llvm::AtomicRMWInst::Or);
  }
  return llvm::isa<llvm::AtomicCmpXchgInst>(instruction);
}

// A cycle with two entries is no loop to LLVM, but a round could stay in it.
bool HoldsCycle(const llvm::Loop& loop) {
  llvm::SmallVector<std::pair<const llvm::BasicBlock*, const llvm::BasicBlock*>>
      back_edges;
  llvm::FindFunctionBackedges(*loop.getHeader()->getParent(), back_edges);
  return llvm::any_of(back_edges, [&](const auto& edge) {
    return edge.second != loop.getHeader() && loop.contains(edge.second);
  });
}

bool MaySpin(const llvm::Loop& loop, const llvm::DominatorTree& dominators) {
  const llvm::BasicBlock* latch = loop.getLoopLatch();
  if (!loop.isInnermost() || latch == nullptr ||
      !llvm::isa<llvm::BranchInst, llvm::SwitchInst>(latch->getTerminator())) {
    return false;
  }
  bool has_state = false;
  bool is_shared = false;
  for (const llvm::PHINode& phi : loop.getHeader()->phis()) {
    if (!phi.getType()->isIntOrPtrTy() ||
        !MayRepeat(phi.getIncomingValueForBlock(latch))) {
      return false;
    }
    has_state = true;
  }
  for (const llvm::BasicBlock* block : loop.blocks()) {
    for (const llvm::Instruction& instruction : *block) {
      is_shared |= instruction.isAtomic() || instruction.isVolatile();
      if (const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction)) {
        if (!IsIdleCall(*call)) return false;
      } else if (llvm::isa<llvm::AllocaInst>(instruction)) {
        return false;
      } else if (instruction.mayWriteToMemory() &&
                 !llvm::isa<llvm::LoadInst, llvm::FenceInst>(instruction)) {
        if (!IsTestableWrite(instruction) ||
            !dominators.dominates(block, latch)) {
          return false;
        }
        has_state = true;
      }
    }
  }
  return (is_shared || !has_state) && !HoldsCycle(loop);
}

// Null for an instruction that writes nothing.
llvm::Value* EmitWriteUnchanged(llvm::Instruction& instruction) {
  if (auto* store = llvm::dyn_cast<llvm::StoreInst>(&instruction)) {
    llvm::IRBuilder<> builder(store);
    llvm::Value* value = store->getValueOperand();
    return builder.CreateICmpEQ(
        builder.CreateAlignedLoad(value->getType(), store->getPointerOperand(),
                                  store->getAlign()),
        value);
  }
  if (auto* update = llvm::dyn_cast<llvm::AtomicRMWInst>(&instruction)) {
    llvm::IRBuilder<> builder(update->getNextNode());
    llvm::Value* value = update->getValOperand();
    if (update->getOperation() == llvm::AtomicRMWInst::Or) {
      value = builder.CreateOr(update, value);
    }
    return builder.CreateICmpEQ(update, value);
  }
  if (llvm::isa<llvm::AtomicCmpXchgInst>(instruction)) {
    llvm::IRBuilder<> builder(instruction.getNextNode());
    return builder.CreateNot(builder.CreateExtractValue(&instruction, 1));
  }
  return nullptr;
}

}  // namespace

std::vector<SpinLoop> FindSpinLoops(llvm::Function& function) {
  const llvm::DominatorTree dominators(function);
  const llvm::LoopInfo loops(dominators);
  std::vector<SpinLoop> found;
  for (const llvm::Loop* loop : loops.getLoopsInPreorder()) {
    if (MaySpin(*loop, dominators)) {
      found.push_back(
          {loop->getHeader(), loop->getLoopLatch(), loop->getBlocks()});
    }
  }
  return found;
}

llvm::Value* EmitUnchanged(const SpinLoop& loop) {
  std::vector<llvm::Value*> tests;
  for (llvm::BasicBlock* block : loop.blocks) {
    for (llvm::Instruction& instruction : llvm::make_early_inc_range(*block)) {
      if (llvm::Value* test = EmitWriteUnchanged(instruction))
        tests.push_back(test);
    }
  }
  llvm::IRBuilder<> builder(loop.latch->getTerminator());
  for (llvm::PHINode& phi : loop.header->phis()) {
    tests.push_back(
        builder.CreateICmpEQ(&phi, phi.getIncomingValueForBlock(loop.latch)));
  }
  return tests.empty() ? builder.getTrue()
                       : builder.CreateFreeze(builder.CreateAnd(tests));
}

}  // namespace rtshim::annotate
