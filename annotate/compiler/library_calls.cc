#include "annotate/compiler/library_calls.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/CodeGen/MachineFunction.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>

#include <algorithm>

#include "annotate/compiler/argument_models.h"

namespace rtshim::annotate {
namespace {

constexpr char kResume[] = "_Unwind_Resume";

// Indirect calls are compared with at most this many library functions.
constexpr size_t kMaxIndirectCallees = 16;

std::string NameOf(const llvm::Value& function) {
  return llvm::GlobalValue::dropLLVMManglingEscape(function.getName()).str();
}

// Empty unless it calls out of the module.
std::string CalleeOf(const llvm::MachineInstr& instruction) {
  if (!instruction.isCall()) return "";
  for (const llvm::MachineOperand& operand : instruction.operands()) {
    if (operand.isSymbol()) return operand.getSymbolName();
    if (operand.isGlobal() && operand.getGlobal()->isDeclarationForLinker() &&
        operand.getGlobal()->getValueType()->isFunctionTy()) {
      return NameOf(*operand.getGlobal());
    }
  }
  return "";
}

// The function that the instruction calls if the back end does not expand it.
std::string CalleeOf(const llvm::Instruction& instruction) {
  const char* suffix = instruction.getType()->isFloatTy() ? "f" : "";
  if (instruction.getOpcode() == llvm::Instruction::FRem) {
    return std::string("fmod") + suffix;
  }
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  const auto* callee =
      call == nullptr
          ? nullptr
          : llvm::dyn_cast<llvm::Function>(call->getCalledOperand());
  if (callee == nullptr || !callee->isDeclarationForLinker()) return "";
  if (!callee->isIntrinsic()) return NameOf(*callee);
  // As in llvm.memcpy.p0.p0.i64 and llvm.pow.f32.
  return callee->getName().split('.').second.split('.').first.str() + suffix;
}

// Of several copies in a block, the longest are those that stay calls.
uint64_t Length(const llvm::Instruction* instruction) {
  const auto* copy = llvm::dyn_cast<llvm::MemIntrinsic>(instruction);
  const auto* length =
      copy == nullptr ? nullptr
                      : llvm::dyn_cast<llvm::ConstantInt>(copy->getLength());
  return length == nullptr ? UINT64_MAX : length->getZExtValue();
}

}  // namespace

CallFinder::CallFinder(llvm::Module& module) : module_(module) {
  instructions_.reserve(module.getInstructionCount());
  for (llvm::Function& function : module) {
    for (llvm::Instruction& instruction : llvm::instructions(function)) {
      const bool may_call =
          llvm::isa<llvm::CallBase, llvm::BinaryOperator, llvm::CastInst,
                    llvm::FCmpInst, llvm::ResumeInst>(instruction) ||
          instruction.isAtomic();
      if (!may_call) continue;
      numbers_[&instruction] = instructions_.size();
      instructions_.emplace_back(&instruction);
    }
  }
}

llvm::Instruction* CallFinder::InstructionOf(const LibraryCall& call) const {
  return llvm::cast_or_null<llvm::Instruction>(instructions_[call.instruction]);
}

void CallFinder::FindInTarget(const llvm::MachineFunction& function,
                              std::vector<LibraryCall>& calls) const {
  llvm::MapVector<const llvm::BasicBlock*, std::vector<std::string>> made;
  for (const llvm::MachineBasicBlock& block : function) {
    for (const llvm::MachineInstr& instruction : block) {
      std::string callee = CalleeOf(instruction);
      if (callee.empty() || callee == kResume ||
          block.getBasicBlock() == nullptr)
        continue;
      made[block.getBasicBlock()].push_back(std::move(callee));
    }
  }
  for (auto& [block, callees] : made) {
    std::vector<const llvm::Instruction*> sources;
    for (const llvm::Instruction& instruction : *block) {
      const auto number = numbers_.find(&instruction);
      if (number != numbers_.end() &&
          instructions_[number->second] == &instruction) {
        sources.push_back(&instruction);
      }
    }
    if (sources.empty()) continue;
    const size_t first = numbers_.lookup(sources.front());
    std::ranges::sort(sources, std::greater(), Length);
    for (const llvm::Instruction* source : sources) {
      const std::string wanted = CalleeOf(*source);
      auto found = llvm::find(callees, wanted);
      if (found == callees.end() && (wanted == "sin" || wanted == "sinf")) {
        found = llvm::find(callees, "sincos" + wanted.substr(3));
      }
      if (found == callees.end()) continue;
      calls.push_back({numbers_.lookup(source), *found, true});
      callees.erase(found);
    }
    for (const std::string& callee : callees)
      calls.push_back({first, callee, false});
  }
}

void CallFinder::FindInSource(bool all, std::vector<LibraryCall>& calls) const {
  llvm::DenseMap<const llvm::FunctionType*, std::vector<std::string>>
      passed_around;
  for (const llvm::Function& function : module_) {
    const ModelHooks hooks = ModelHooksOf(NameOf(function));
    if (function.isDeclaration() && hooks.any() && hooks.through_pointers &&
        function.hasAddressTaken()) {
      passed_around[function.getFunctionType()].push_back(NameOf(function));
    }
  }
  for (const auto& [number, handle] : llvm::enumerate(instructions_)) {
    const llvm::Value* value = handle;
    if (llvm::isa<llvm::ResumeInst>(value))
      calls.push_back({number, kResume, false});
    const auto* call = llvm::dyn_cast<llvm::CallBase>(value);
    if (call == nullptr) continue;
    if (call->isIndirectCall()) {
      const llvm::ArrayRef<std::string> callees =
          passed_around[call->getFunctionType()];
      for (const std::string& callee :
           callees.take_front(kMaxIndirectCallees)) {
        calls.push_back({number, callee, true});
      }
    } else if (all && (llvm::isa<llvm::MemIntrinsic>(call) ||
                       !llvm::isa<llvm::IntrinsicInst>(call))) {
      const std::string callee = CalleeOf(*call);
      if (!callee.empty()) calls.push_back({number, callee, true});
    }
  }
}

}  // namespace rtshim::annotate
