#include "annotate/compiler/target_form.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/DebugInfo.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>

namespace rtshim::annotate {
namespace {

llvm::Type* TargetType(llvm::Type* type) {
  llvm::LLVMContext& context = type->getContext();
  if (type->isX86_FP80Ty()) return llvm::Type::getFP128Ty(context);
  if (type->isX86_MMXTy() || type->isX86_AMXTy()) {
    return llvm::Type::getDoubleTy(context);
  }
  llvm::SmallVector<llvm::Type*> parts;
  for (llvm::Type* part : type->subtypes()) parts.push_back(TargetType(part));
  if (llvm::equal(parts, type->subtypes())) return type;
  if (type->isFunctionTy()) {
    return llvm::FunctionType::get(parts[0], llvm::ArrayRef(parts).drop_front(),
                                   type->isFunctionVarArg());
  }
  if (auto* vector = llvm::dyn_cast<llvm::VectorType>(type)) {
    return llvm::VectorType::get(parts[0], vector->getElementCount());
  }
  if (type->isArrayTy()) {
    return llvm::ArrayType::get(parts[0], type->getArrayNumElements());
  }
  return llvm::StructType::get(context, parts);
}

bool HasHostType(const llvm::Value* value) {
  return TargetType(value->getType()) != value->getType();
}

bool UsesHostType(const llvm::Instruction& instruction) {
  return HasHostType(&instruction) ||
         llvm::any_of(instruction.operand_values(), HasHostType);
}

const llvm::InlineAsm* AssemblyOf(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  return call == nullptr
             ? nullptr
             : llvm::dyn_cast<llvm::InlineAsm>(call->getCalledOperand());
}

int CountStatements(const llvm::InlineAsm& assembly) {
  llvm::SmallVector<llvm::StringRef> lines;
  llvm::SplitString(assembly.getAsmString(), lines, "\n;");
  return static_cast<int>(llvm::count_if(lines, [](llvm::StringRef line) {
    line = line.trim();
    return !line.empty() && !line.ends_with(":") && !line.starts_with(".") &&
           !line.starts_with("#") && line != "lock" && line != "rep";
  }));
}

bool IsHostIntrinsic(const llvm::Instruction& instruction,
                     const Conventions& conventions) {
  const auto* call = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
  if (call == nullptr) return false;
  const llvm::StringRef name = call->getCalledFunction()->getName();
  // Every x86-64 CPU has these.
  if (conventions.is_the_hosts && (name.starts_with("llvm.x86.sse.") ||
                                   name.starts_with("llvm.x86.sse2."))) {
    return false;
  }
  return call->getCalledFunction()->isTargetIntrinsic() ||
         name.starts_with("llvm.instrprof");
}

bool NeedsOtherTypes(const llvm::Instruction& instruction,
                     const Conventions& conventions) {
  return !conventions.is_the_hosts && UsesHostType(instruction);
}

bool LacksTargetForm(const llvm::Instruction& instruction,
                     const Conventions& conventions) {
  const llvm::InlineAsm* assembly = AssemblyOf(instruction);
  return NeedsOtherTypes(instruction, conventions) ||
         IsHostIntrinsic(instruction, conventions) ||
         (assembly != nullptr && CountStatements(*assembly) > 0);
}

bool HasFaithfulStandIn(const llvm::Instruction& instruction) {
  const llvm::DILocation* at = instruction.getDebugLoc();
  // What has no line only carries a value from one that has to another.
  if (at == nullptr || at->getLine() == 0)
    return !llvm::isa<llvm::CallBase>(instruction);
  if (!at->getFilename().contains("include/c++/")) return false;
  const auto* call = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
  if (call == nullptr) return AssemblyOf(instruction) == nullptr;
  return call->getIntrinsicID() == llvm::Intrinsic::fmuladd ||
         call->getCalledFunction()->getName() == "llvm.x86.sse2.pause";
}

// The constraints without the host's clobbers, if any target understands them.
std::optional<std::string> PortableConstraints(
    const llvm::InlineAsm& assembly) {
  llvm::SmallVector<llvm::StringRef> kept;
  for (llvm::StringRef part :
       llvm::split(assembly.getConstraintString(), ',')) {
    if (part.empty() || (part.starts_with("~") && part != "~{memory}"))
      continue;
    if (!part.starts_with("~") &&
        part.find_first_not_of("=&*|0123456789imr") != llvm::StringRef::npos) {
      return std::nullopt;
    }
    kept.push_back(part);
  }
  return llvm::join(kept, ",");
}

// On long double it is two calls to the compiler's runtime.
void SplitMultiplyAdd(llvm::Instruction& instruction) {
  auto* call = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
  if (call == nullptr || call->getIntrinsicID() != llvm::Intrinsic::fmuladd ||
      !HasHostType(call)) {
    return;
  }
  llvm::IRBuilder<> builder(call);
  call->replaceAllUsesWith(builder.CreateFAdd(
      builder.CreateFMul(call->getArgOperand(0), call->getArgOperand(1)),
      call->getArgOperand(2)));
  call->eraseFromParent();
}

class Converter {
 public:
  Converter(llvm::Module& module, const Conventions& conventions)
      : module_(module), conventions_(conventions) {}

  void ConvertBody(llvm::Function& function) {
    for (llvm::Instruction& instruction :
         llvm::make_early_inc_range(llvm::instructions(function))) {
      if (!conventions_.is_the_hosts) SplitMultiplyAdd(instruction);
    }
    std::vector<llvm::Instruction*> replaced;
    for (llvm::Instruction& instruction : llvm::instructions(function)) {
      if (NeedsStandIn(instruction)) replaced.push_back(&instruction);
    }
    for (llvm::Instruction& instruction : llvm::instructions(function)) {
      if (!conventions_.is_the_hosts) Retype(instruction);
    }
    for (llvm::Instruction* instruction : replaced) Replace(*instruction);
  }

  void ConvertSignature(llvm::Function& function) {
    if (conventions_.is_the_hosts) return;
    auto* type =
        llvm::cast<llvm::FunctionType>(TargetType(function.getFunctionType()));
    ConvertConvention(function);
    if (type == function.getFunctionType() || function.isIntrinsic()) return;
    llvm::Function* copy =
        llvm::Function::Create(type, function.getLinkage(), "", module_);
    copy->copyAttributesFrom(&function);
    copy->copyMetadata(&function, 0);
    copy->setComdat(function.getComdat());
    copy->takeName(&function);
    copy->splice(copy->end(), &function);
    for (auto [from, to] : llvm::zip(function.args(), copy->args())) {
      from.mutateType(to.getType());
      from.replaceAllUsesWith(&to);
    }
    function.replaceAllUsesWith(copy);
    function.eraseFromParent();
  }

 private:
  bool NeedsStandIn(llvm::Instruction& instruction) const {
    if (const llvm::InlineAsm* assembly = AssemblyOf(instruction)) {
      const auto constraints = PortableConstraints(*assembly);
      if (!constraints || CountStatements(*assembly) > 0 ||
          UsesHostType(instruction)) {
        return true;
      }
      llvm::cast<llvm::CallBase>(instruction)
          .setCalledOperand(llvm::InlineAsm::get(assembly->getFunctionType(),
                                                 "", *constraints,
                                                 assembly->hasSideEffects()));
      return false;
    }
    return IsHostIntrinsic(instruction, conventions_) ||
           (llvm::isa<llvm::IntrinsicInst, llvm::BitCastInst>(instruction) &&
            NeedsOtherTypes(instruction, conventions_));
  }

  template <typename FunctionOrCall>
  void ConvertConvention(FunctionOrCall& subject) const {
    if (subject.getCallingConv() >= llvm::CallingConv::FirstTargetCC) {
      subject.setCallingConv(llvm::CallingConv::C);
    }
    if (conventions_.callers_extend_arguments) return;
    llvm::AttributeList attributes = subject.getAttributes();
    for (const unsigned index : subject.getAttributes().indexes()) {
      for (const auto kind : {llvm::Attribute::SExt, llvm::Attribute::ZExt}) {
        attributes = attributes.removeAttributeAtIndex(module_.getContext(),
                                                       index, kind);
      }
    }
    subject.setAttributes(attributes);
  }

  void Retype(llvm::Instruction& instruction) const {
    for (llvm::Use& operand : instruction.operands()) {
      if (!llvm::isa<llvm::Constant>(operand) || !HasHostType(operand))
        continue;
      llvm::Type* type = TargetType(operand->getType());
      // Any value will do that does not let an operation fold away.
      operand = type->isFPOrFPVectorTy() ? llvm::ConstantFP::get(type, 1.7)
                                         : llvm::Constant::getNullValue(type);
    }
    instruction.mutateType(TargetType(instruction.getType()));
    if (auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction)) {
      call->mutateFunctionType(
          llvm::cast<llvm::FunctionType>(TargetType(call->getFunctionType())));
      ConvertConvention(*call);
    }
  }

  // Empty if no one register holds the type.
  std::string RegisterFor(llvm::Type* type) const {
    const uint64_t bits = type->getPrimitiveSizeInBits();
    if (type->isPointerTy() || (type->isIntegerTy() && bits >= 8 &&
                                bits <= 64 && llvm::isPowerOf2_64(bits))) {
      return "r";
    }
    const bool fits = type->isVectorTy() ? (bits == 64 || bits == 128) &&
                                               type->getScalarSizeInBits() >= 8
                                         : type->isFloatingPointTy();
    return fits ? std::string(conventions_.vector_constraint) : "";
  }

  // It reads the operands and gives a result, so that neither is optimised
  // away.
  void Replace(llvm::Instruction& instruction) {
    constexpr size_t kMaxInputs = 8;
    llvm::IRBuilder<> builder(&instruction);
    llvm::Type* result = instruction.getType();
    llvm::Constant* scratch =
        module_.getOrInsertGlobal("__rtshim_scratch", builder.getInt8Ty());
    const bool in_register = !RegisterFor(result).empty();
    std::vector<std::string> constraints;
    if (in_register) constraints.push_back("=" + RegisterFor(result));
    std::vector<llvm::Value*> inputs;
    std::vector<llvm::Type*> types;
    for (llvm::Value* operand : instruction.operand_values()) {
      if (!llvm::isa<llvm::Instruction, llvm::Argument>(operand)) continue;
      std::string constraint = RegisterFor(operand->getType());
      if (constraint.empty() || inputs.size() == kMaxInputs) {
        builder.CreateStore(operand, scratch, /*isVolatile=*/true);
        continue;
      }
      constraints.push_back(std::move(constraint));
      inputs.push_back(operand);
      types.push_back(operand->getType());
    }
    const llvm::InlineAsm* assembly = AssemblyOf(instruction);
    std::string text;
    for (int n = assembly == nullptr ? 1 : CountStatements(*assembly); n > 0;
         --n) {
      text += "nop\n";
    }
    auto* type = llvm::FunctionType::get(
        in_register ? result : builder.getVoidTy(), types, false);
    llvm::Value* value = builder.CreateCall(
        llvm::InlineAsm::get(type, text, llvm::join(constraints, ","),
                             instruction.mayHaveSideEffects()),
        inputs);
    if (!in_register && !result->isVoidTy()) {
      value = builder.CreateLoad(result, scratch, /*isVolatile=*/true);
    }
    instruction.replaceAllUsesWith(value);
    if (auto* jump = llvm::dyn_cast<llvm::CallBrInst>(&instruction)) {
      llvm::SwitchInst* choice =
          builder.CreateSwitch(builder.CreateLoad(builder.getInt32Ty(), scratch,
                                                  /*isVolatile=*/true),
                               jump->getDefaultDest());
      for (llvm::BasicBlock* destination : jump->getIndirectDests()) {
        choice->addCase(builder.getInt32(choice->getNumCases()), destination);
      }
    }
    instruction.eraseFromParent();
  }

  llvm::Module& module_;
  const Conventions& conventions_;
};

std::string_view FramePointer(const Conventions& conventions,
                              const Options& options, bool optimized) {
  if (options.omit_frame_pointer == true) return "none";
  std::string_view kind = optimized && !options.omit_frame_pointer
                              ? conventions.optimized_frame_pointer
                              : conventions.unoptimized_frame_pointer;
  if (kind == "none" || !options.omit_leaf_frame_pointer) return kind;
  return *options.omit_leaf_frame_pointer ? "non-leaf" : "all";
}

}  // namespace

bool HasTargetForm(const llvm::Function& function,
                   const Conventions& conventions) {
  return llvm::none_of(llvm::instructions(function),
                       [&](const auto& instruction) {
                         return LacksTargetForm(instruction, conventions);
                       });
}

bool HasGuessedForm(const llvm::Function& function,
                    const Conventions& conventions) {
  return llvm::any_of(llvm::instructions(function),
                      [&](const auto& instruction) {
                        return LacksTargetForm(instruction, conventions) &&
                               !HasFaithfulStandIn(instruction);
                      });
}

void ConvertToTargetForm(llvm::Module& module, const Conventions& conventions,
                         const Options& options, bool optimized) {
  llvm::stripNonLineTableDebugInfo(module);
  module.setModuleInlineAsm("");
  Converter converter(module, conventions);
  for (llvm::Function& function : module) {
    for (const char* name : {"target-cpu", "tune-cpu", "target-features",
                             "fentry-call", "function-instrument"}) {
      function.removeFnAttr(name);
    }
    function.addFnAttr("frame-pointer",
                       FramePointer(conventions, options, optimized));
    converter.ConvertBody(function);
  }
  for (llvm::Function& function : llvm::make_early_inc_range(module)) {
    converter.ConvertSignature(function);
  }
}

}  // namespace rtshim::annotate
