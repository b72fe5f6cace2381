#include "annotate/compiler/library_hooks.h"

#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

#include <cstddef>

#include "annotate/compiler/argument_models.h"

namespace rtshim::annotate {
namespace {

constexpr char kBeforeHook[] = "__rtshim_before_call";
constexpr char kAfterHook[] = "__rtshim_after_call";

llvm::Value* AsWord(llvm::IRBuilder<>& builder, llvm::Value* value) {
  llvm::Type* type = value->getType();
  llvm::Type* word = builder.getInt64Ty();
  if (type->isPointerTy()) return builder.CreatePtrToInt(value, word);
  if (type->isIntegerTy()) return builder.CreateSExtOrTrunc(value, word);
  if (!type->isFloatingPointTy()) return builder.getInt64(0);
  return builder.CreateBitCast(
      builder.CreateFPCast(value, builder.getDoubleTy()), word);
}

void Store(llvm::IRBuilder<>& builder, llvm::ArrayRef<llvm::Value*> values,
           size_t field, const RuntimeInterface& runtime) {
  for (const auto& [i, value] : llvm::enumerate(values)) {
    builder.CreateStore(AsWord(builder, value),
                        runtime.StateField(field + (i * sizeof(int64_t))));
  }
}

std::vector<llvm::Value*> ArgumentsOf(llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  size_t count =
      call == nullptr ? instruction.getNumOperands() : call->arg_size();
  if (llvm::isa<llvm::MemIntrinsic>(instruction)) --count;  // `volatile`.
  count = std::min<size_t>(count, abi::kMaxArguments);
  return {instruction.op_begin(), instruction.op_begin() + count};
}

// Points the builder at a new block that runs only if `condition` holds.
void OnlyIf(llvm::Value* condition, llvm::IRBuilder<>& builder) {
  builder.SetInsertPoint(llvm::SplitBlockAndInsertIfThen(
      condition, builder.GetInsertPoint(), /*Unreachable=*/false,
      llvm::MDBuilder(builder.getContext()).createUnlikelyBranchWeights()));
}

}  // namespace

void EmitLibraryHooks(const LibraryCall& call, llvm::Instruction& instruction,
                      int32_t place, RuntimeInterface& runtime,
                      llvm::function_ref<llvm::Instruction*()> point_after) {
  llvm::IRBuilder<> builder(&instruction);
  const auto* made = call.has_arguments
                         ? llvm::dyn_cast<llvm::CallBase>(&instruction)
                         : nullptr;
  llvm::Value* callee = llvm::ConstantPointerNull::get(builder.getPtrTy());
  if (made != nullptr && !llvm::isa<llvm::IntrinsicInst>(made)) {
    callee = made->getCalledOperand();
  }
  ModelHooks hooks;
  if (call.has_arguments) hooks = ModelHooksOf(call.callee);
  if (hooks.after && made != nullptr && made->isMustTailCall()) hooks = {};
  const bool is_indirect = made != nullptr && made->isIndirectCall();
  llvm::Function* meant = instruction.getModule()->getFunction(call.callee);
  if (is_indirect && (meant == nullptr || !hooks.any())) return;

  if (!hooks.any()) {
    llvm::Constant* site = runtime.NewCallSite(call.callee, place, 0);
    OnlyIf(builder.CreateIsNotNull(builder.CreateLoad(
               builder.getInt8Ty(),
               builder.CreateConstGEP1_64(builder.getInt8Ty(), site,
                                          offsetof(abi::CallSite, active)))),
           builder);
    runtime.CallHook(builder, kBeforeHook, {site, callee});
    return;
  }
  const std::vector<llvm::Value*> arguments = ArgumentsOf(instruction);
  llvm::Constant* site =
      runtime.NewCallSite(call.callee, place, arguments.size());
  const auto emit = [&](const char* hook, llvm::ArrayRef<llvm::Value*> result) {
    if (is_indirect) OnlyIf(builder.CreateICmpEQ(callee, meant), builder);
    Store(builder, arguments, offsetof(abi::HostState, arguments), runtime);
    Store(builder, result, offsetof(abi::HostState, result), runtime);
    runtime.CallHook(builder, hook, {site, callee});
  };
  if (hooks.before) emit(kBeforeHook, {});
  if (!hooks.after) return;
  builder.SetInsertPoint(point_after());
  emit(kAfterHook, instruction.getType()->isVoidTy()
                       ? static_cast<llvm::Value*>(builder.getInt64(0))
                       : &instruction);
}

}  // namespace rtshim::annotate
