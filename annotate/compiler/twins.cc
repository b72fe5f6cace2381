#include "annotate/compiler/twins.h"

#include <llvm/ADT/SetVector.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>

#include "annotate/compiler/cost_plan.h"

namespace rtshim::annotate {
namespace {

constexpr size_t kArgumentRegisters = 6;

bool IsPlainCall(const llvm::CallBase& call, const llvm::Function& callee) {
  return KnownCallee(call) == &callee && !call.isMustTailCall() &&
         !call.hasOperandBundles() &&
         call.getCallingConv() == callee.getCallingConv();
}

bool DependsOnItsFrame(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  return call != nullptr &&
         (call->isMustTailCall() ||
          llvm::is_contained(
              {llvm::Intrinsic::returnaddress,
               llvm::Intrinsic::addressofreturnaddress,
               llvm::Intrinsic::frameaddress, llvm::Intrinsic::eh_dwarf_cfa},
              call->getIntrinsicID()));
}

bool CanHaveTwin(const llvm::Function& function) {
  const llvm::CallingConv::ID convention = function.getCallingConv();
  const bool is_called = llvm::any_of(function.users(), [&](const auto* user) {
    const auto* call = llvm::dyn_cast<llvm::CallBase>(user);
    return call != nullptr && IsPlainCall(*call, function);
  });
  return is_called && !function.isVarArg() && !function.hasOptNone() &&
         !function.hasSection() && !function.hasPrefixData() &&
         !function.hasPrologueData() && !function.doesNotReturn() &&
         !function.hasFnAttribute("instrument-function-entry-inlined") &&
         !function.hasFnAttribute(llvm::Attribute::ReturnsTwice) &&
         (convention == llvm::CallingConv::C ||
          convention == llvm::CallingConv::Fast) &&
         llvm::none_of(function,
                       std::mem_fn(&llvm::BasicBlock::hasAddressTaken)) &&
         llvm::none_of(llvm::instructions(function), DependsOnItsFrame);
}

// Programs rely on tail calls to run in constant stack, and a twin can only
// make one to a twin of the same result.
bool KeepsTailCalls(llvm::Function& function,
                    const llvm::SetVector<llvm::Function*>& chosen,
                    const CallEffects& effects) {
  return llvm::all_of(function, [&](llvm::BasicBlock& block) {
    const llvm::CallInst* call = TailCallOf(block);
    if (call == nullptr) return true;
    const CallKind kind = effects.KindOf(*call);
    if (kind != CallKind::kAnnotated) return kind != CallKind::kUnknown;
    llvm::Function* callee = KnownCallee(*call);
    return effects.IsLeaf(*callee) ||
           (chosen.contains(callee) &&
            callee->arg_size() < kArgumentRegisters &&
            function.arg_size() < kArgumentRegisters &&
            callee->getReturnType() == function.getReturnType());
  });
}

// Without those that describe the result.
llvm::AttributeList TwinAttributes(llvm::LLVMContext& context,
                                   llvm::AttributeList attributes) {
  attributes = attributes.removeAttributesAtIndex(
      context, llvm::AttributeList::ReturnIndex);
  for (const unsigned index : attributes.indexes()) {
    for (const auto kind :
         {llvm::Attribute::StructRet, llvm::Attribute::Returned,
          llvm::Attribute::AllocSize, llvm::Attribute::AllocKind}) {
      attributes = attributes.removeAttributeAtIndex(context, index, kind);
    }
  }
  return attributes;
}

llvm::Function* MoveToTwin(llvm::Function& function) {
  llvm::Module& module = *function.getParent();
  llvm::Type* sum = llvm::Type::getInt64Ty(module.getContext());
  llvm::Type* result = function.getReturnType();
  std::vector<llvm::Type*> parameters = function.getFunctionType()->params();
  parameters.push_back(sum);
  llvm::Function* twin = llvm::Function::Create(
      llvm::FunctionType::get(
          result->isVoidTy() ? sum : llvm::StructType::get(result, sum),
          parameters, false),
      function.getLinkage(), function.getName() + ".rtshim");
  module.getFunctionList().insertAfter(function.getIterator(), twin);
  twin->copyAttributesFrom(&function);
  twin->setAttributes(
      TwinAttributes(module.getContext(), function.getAttributes()));
  if (function.hasLinkOnceODRLinkage() || function.hasWeakODRLinkage()) {
    // Not every module that has the function has its twin.
    twin->setLinkage(llvm::GlobalValue::LinkOnceODRLinkage);
    twin->setVisibility(llvm::GlobalValue::HiddenVisibility);
    twin->setComdat(module.getOrInsertComdat(twin->getName()));
  } else {
    twin->setLinkage(llvm::GlobalValue::InternalLinkage);
    if (function.hasLocalLinkage()) twin->setComdat(function.getComdat());
  }
  twin->setSubprogram(function.getSubprogram());
  function.setSubprogram(nullptr);
  function.setPersonalityFn(nullptr);
  twin->splice(twin->end(), &function);

  std::vector<llvm::Value*> arguments;
  for (auto [from, to] : llvm::zip(function.args(), twin->args())) {
    from.replaceAllUsesWith(&to);
    arguments.push_back(&from);
  }
  llvm::IRBuilder<> builder(
      llvm::BasicBlock::Create(module.getContext(), "", &function));
  llvm::CallInst* call = builder.CreateCall(&function, arguments);
  call->setCallingConv(function.getCallingConv());
  call->setAttributes(
      function.getAttributes().removeFnAttributes(module.getContext()));
  builder.CreateRet(result->isVoidTy() ? nullptr : call);
  return twin;
}

}  // namespace

Twins::Twins(const std::vector<llvm::Function*>& candidates,
             CallEffects& effects) {
  llvm::SetVector<llvm::Function*> chosen;
  for (llvm::Function* function : candidates) {
    if (CanHaveTwin(*function)) chosen.insert(function);
  }
  for (size_t before = 0; before != chosen.size();) {
    before = chosen.size();
    const llvm::SetVector<llvm::Function*> others = chosen;
    chosen.remove_if([&](llvm::Function* f) {
      return !KeepsTailCalls(*f, others, effects);
    });
  }
  for (llvm::Function* function : chosen) {
    llvm::Function* twin = MoveToTwin(*function);
    twins_[function] = twin;
    is_twin_.insert(twin);
    effects.AddTwin(*function, *twin);
  }
}

bool Twins::CanRedirect(const llvm::CallBase& call) const {
  llvm::Function* callee = call.getCalledFunction();
  return twins_.contains(callee) &&
         (call.getFunction() == callee || IsPlainCall(call, *callee));
}

Twins::Call Twins::Redirect(llvm::CallBase& call, llvm::Value* spent) const {
  llvm::Function* twin = TwinOf(call.getCalledFunction());
  std::vector<llvm::Value*> arguments(call.arg_begin(), call.arg_end());
  arguments.push_back(spent);
  llvm::IRBuilder<> builder(&call);
  llvm::CallBase* redirected = nullptr;
  if (auto* invoke = llvm::dyn_cast<llvm::InvokeInst>(&call)) {
    redirected = builder.CreateInvoke(twin, invoke->getNormalDest(),
                                      invoke->getUnwindDest(), arguments);
    builder.SetInsertPoint(invoke->getNormalDest()->getFirstInsertionPt());
  } else {
    llvm::CallInst* plain = builder.CreateCall(twin, arguments);
    plain->setTailCallKind(llvm::cast<llvm::CallInst>(call).getTailCallKind());
    redirected = plain;
  }
  redirected->setCallingConv(twin->getCallingConv());
  redirected->setAttributes(
      TwinAttributes(call.getContext(), call.getAttributes()));
  spent = redirected;
  if (!call.getType()->isVoidTy()) {
    call.replaceAllUsesWith(builder.CreateExtractValue(redirected, 0));
    spent = builder.CreateExtractValue(redirected, 1);
  }
  call.eraseFromParent();
  return {spent, redirected};
}

void Twins::Return(llvm::ReturnInst& exit, llvm::Value* spent) {
  llvm::IRBuilder<> builder(&exit);
  if (exit.getReturnValue() == nullptr) {
    builder.CreateRet(spent);
  } else {
    llvm::Value* const values[] = {exit.getReturnValue(), spent};
    builder.CreateAggregateRet(values, 2);
  }
  exit.eraseFromParent();
}

void Twins::EraseUnusedWrappers() {
  for (const auto& [function, twin] : twins_) {
    if (!function->hasLocalLinkage() || !function->use_empty()) continue;
    twin->takeName(function);
    function->eraseFromParent();
  }
  twins_.clear();
}

}  // namespace rtshim::annotate
