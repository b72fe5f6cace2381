#include "annotate/compiler/cycle_counter.h"

#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/InstIterator.h>

#include <cstddef>

#include "annotate/abi/abi.h"

namespace rtshim::annotate {
namespace {

constexpr size_t kScratch = offsetof(abi::HostState, cycle_counter);

llvm::Value* ReadCounter(llvm::IRBuilder<>& builder) {
  return builder.CreateCall(
      builder.GetInsertBlock()->getModule()->getOrInsertFunction(
          "__rtshim_cycle_counter", builder.getInt64Ty()));
}

// The assembly around it expects the count in edx:eax, so it is fetched first
// and loaded from there.
void RewriteAssembly(llvm::CallBase& call, const RuntimeInterface& runtime) {
  const auto* assembly = llvm::cast<llvm::InlineAsm>(call.getCalledOperand());
  const bool is_intel = assembly->getDialect() == llvm::InlineAsm::AD_Intel;
  const std::string load =
      is_intel ? absl::StrFormat("mov eax, gs:[%d]\nmov edx, gs:[%d]", kScratch,
                                 kScratch + 4)
               : absl::StrFormat("movl %%gs:%d, %%eax\nmovl %%gs:%d, %%edx",
                                 kScratch, kScratch + 4);
  const std::string load_with_core =
      load + (is_intel ? "\nmov ecx, 0" : "\nmovl $$0, %ecx");
  std::string text = assembly->getAsmString();
  if (absl::StrReplaceAll({{"rdtscp", load_with_core},
                           {"RDTSCP", load_with_core},
                           {"rdtsc", load},
                           {"RDTSC", load},
                           {".byte 0x0f, 0x31", load},
                           {".byte 0x0f,0x31", load}},
                          &text) == 0) {
    return;
  }
  llvm::IRBuilder<> builder(&call);
  builder.CreateStore(ReadCounter(builder), runtime.StateField(kScratch),
                      /*isVolatile=*/true);
  call.setCalledOperand(llvm::InlineAsm::get(
      assembly->getFunctionType(), text, assembly->getConstraintString(),
      /*hasSideEffects=*/true, assembly->isAlignStack(), assembly->getDialect(),
      assembly->canThrow()));
}

}  // namespace

void VirtualizeCycleCounter(llvm::Function& function,
                            const RuntimeInterface& runtime) {
  for (llvm::Instruction& instruction :
       llvm::make_early_inc_range(llvm::instructions(function))) {
    auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
    if (call == nullptr) continue;
    if (call->isInlineAsm()) RewriteAssembly(*call, runtime);
    const llvm::StringRef name = call->getCalledOperand()->getName();
    if (!name.starts_with("llvm.x86.rdtsc") &&
        name != "llvm.readcyclecounter") {
      continue;
    }
    llvm::IRBuilder<> builder(call);
    llvm::Value* count = ReadCounter(builder);
    if (call->getType()->isStructTy()) {
      count = builder.CreateInsertValue(
          llvm::Constant::getNullValue(call->getType()), count, 0);
    }
    call->replaceAllUsesWith(count);
    call->eraseFromParent();
  }
}

}  // namespace rtshim::annotate
