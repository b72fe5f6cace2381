#include "annotate/compiler/hidden_accesses.h"

#include <llvm/CodeGen/MachineFrameInfo.h>
#include <llvm/CodeGen/MachineFunction.h>
#include <llvm/CodeGen/PseudoSourceValue.h>
#include <llvm/CodeGen/TargetFrameLowering.h>
#include <llvm/CodeGen/TargetSubtargetInfo.h>
#include <llvm/IR/GlobalValue.h>
#include <llvm/Support/xxhash.h>

#include <optional>

namespace rtshim::annotate {
namespace {

constexpr int kWord = 8;

int BytesOf(const llvm::MachineMemOperand& memory) {
  return memory.getSize().hasValue()
             ? static_cast<int>(memory.getSize().getValue().getKnownMinValue())
             : kWord;
}

std::optional<int64_t> FrameOffset(const llvm::MachineMemOperand& memory,
                                   const llvm::MachineFrameInfo& frame) {
  const llvm::PseudoSourceValue* place = memory.getPseudoValue();
  if (place == nullptr) return std::nullopt;
  if (place->isStack()) {
    return memory.getOffset() - static_cast<int64_t>(frame.getStackSize());
  }
  const auto* slot = llvm::dyn_cast<llvm::FixedStackPseudoSourceValue>(place);
  if (slot == nullptr || frame.isDeadObjectIndex(slot->getFrameIndex()) ||
      frame.getObjectAllocation(slot->getFrameIndex()) != nullptr) {
    return std::nullopt;
  }
  return frame.getObjectOffset(slot->getFrameIndex()) + memory.getOffset();
}

// A name for the constant, the jump table or the symbol's address that it
// loads.
std::string ConstantOf(const llvm::MachineInstr& instruction) {
  if (!instruction.mayLoad() || instruction.isCall()) return "";
  const std::string function = instruction.getMF()->getName().str();
  const auto reads = [&](bool (llvm::PseudoSourceValue::*is)() const) {
    return llvm::any_of(instruction.memoperands(), [&](const auto* memory) {
      return memory->getPseudoValue() && (memory->getPseudoValue()->*is)();
    });
  };
  for (const llvm::MachineOperand& operand : instruction.operands()) {
    if (operand.isCPI())
      return function + " " + std::to_string(operand.getIndex());
    if (operand.isJTI()) return function + " table";
    if (operand.isGlobal() && (instruction.memoperands_empty() ||
                               reads(&llvm::PseudoSourceValue::isGOT))) {
      return operand.getGlobal()->getName().str();
    }
  }
  return reads(&llvm::PseudoSourceValue::isJumpTable) ? function + " table"
                                                      : "";
}

}  // namespace

void FindHiddenAccesses(const llvm::MachineInstr& instruction,
                        llvm::function_ref<uint64_t()> label,
                        std::vector<HiddenAccess>& accesses) {
  const llvm::MachineFunction& function = *instruction.getMF();
  const auto in_frame = [&](int64_t offset, int bytes, bool writes) {
    accesses.push_back({.address = label(),
                        .offset = offset,
                        .bytes = bytes,
                        .writes = writes});
  };
  // Where a call pushes its return address, the frame begins below that.
  const int top =
      function.getSubtarget().getFrameLowering()->getOffsetOfLocalArea();
  if (top != 0 && accesses.empty() && instruction.getParent()->isEntryBlock()) {
    in_frame(top, kWord, true);
  }
  if (top != 0 && instruction.isReturn() && !instruction.isCall()) {
    in_frame(top, kWord, false);
  }
  const bool pushes = instruction.getFlag(llvm::MachineInstr::FrameSetup);
  if (instruction.memoperands_empty() && instruction.mayLoadOrStore() &&
      (pushes || instruction.getFlag(llvm::MachineInstr::FrameDestroy))) {
    const bool continues = !accesses.empty() &&
                           accesses.back().writes == pushes &&
                           accesses.back().constant == 0 &&
                           accesses.back().offset >= top - (6 * kWord);
    in_frame((continues ? accesses.back().offset : top) - kWord, kWord, pushes);
    return;
  }
  for (const llvm::MachineMemOperand* memory : instruction.memoperands()) {
    if (const auto offset = FrameOffset(*memory, function.getFrameInfo())) {
      in_frame(*offset, BytesOf(*memory), memory->isStore());
    }
  }
  if (const std::string name = ConstantOf(instruction); !name.empty()) {
    accesses.push_back(
        {.address = label(),
         .constant = llvm::xxh3_64bits(name),
         .bytes = instruction.memoperands_empty()
                      ? kWord
                      : BytesOf(**instruction.memoperands_begin())});
  }
}

}  // namespace rtshim::annotate
