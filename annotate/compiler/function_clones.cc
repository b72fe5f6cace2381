#include "annotate/compiler/function_clones.h"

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

bool CanHaveClone(const llvm::Function& function) {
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

// Programs rely on tail calls to run in constant stack, and a clone can only
// make one to a clone of the same result.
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
llvm::AttributeList CloneAttributes(llvm::LLVMContext& context,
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

llvm::Function* MoveToClone(llvm::Function& function) {
  llvm::Module& module = *function.getParent();
  llvm::Type* sum = llvm::Type::getInt64Ty(module.getContext());
  llvm::Type* result = function.getReturnType();
  std::vector<llvm::Type*> parameters = function.getFunctionType()->params();
  parameters.push_back(sum);
  llvm::Function* clone = llvm::Function::Create(
      llvm::FunctionType::get(
          result->isVoidTy() ? sum : llvm::StructType::get(result, sum),
          parameters, false),
      function.getLinkage(), function.getName() + ".rtshim");
  module.getFunctionList().insertAfter(function.getIterator(), clone);
  clone->copyAttributesFrom(&function);
  clone->setAttributes(
      CloneAttributes(module.getContext(), function.getAttributes()));
  if (function.hasLinkOnceODRLinkage() || function.hasWeakODRLinkage()) {
    // Not every module that has the function has its clone.
    clone->setLinkage(llvm::GlobalValue::LinkOnceODRLinkage);
    clone->setVisibility(llvm::GlobalValue::HiddenVisibility);
    clone->setComdat(module.getOrInsertComdat(clone->getName()));
  } else {
    clone->setLinkage(llvm::GlobalValue::InternalLinkage);
    if (function.hasLocalLinkage()) clone->setComdat(function.getComdat());
  }
  clone->setSubprogram(function.getSubprogram());
  function.setSubprogram(nullptr);
  function.setPersonalityFn(nullptr);
  clone->splice(clone->end(), &function);

  std::vector<llvm::Value*> arguments;
  for (auto [from, to] : llvm::zip(function.args(), clone->args())) {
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
  return clone;
}

}  // namespace

FunctionClones::FunctionClones(const std::vector<llvm::Function*>& candidates,
                               CallEffects& effects) {
  llvm::SetVector<llvm::Function*> chosen;
  for (llvm::Function* function : candidates) {
    if (CanHaveClone(*function)) chosen.insert(function);
  }
  for (size_t before = 0; before != chosen.size();) {
    before = chosen.size();
    const llvm::SetVector<llvm::Function*> others = chosen;
    chosen.remove_if([&](llvm::Function* f) {
      return !KeepsTailCalls(*f, others, effects);
    });
  }
  for (llvm::Function* function : chosen) {
    llvm::Function* clone = MoveToClone(*function);
    clones_[function] = clone;
    is_clone_.insert(clone);
    effects.AddClone(*function, *clone);
  }
}

bool FunctionClones::CanRedirect(const llvm::CallBase& call) const {
  llvm::Function* callee = call.getCalledFunction();
  return clones_.contains(callee) &&
         (call.getFunction() == callee || IsPlainCall(call, *callee));
}

FunctionClones::Call FunctionClones::Redirect(llvm::CallBase& call,
                                              llvm::Value* spent) const {
  llvm::Function* clone = CloneOf(call.getCalledFunction());
  std::vector<llvm::Value*> arguments(call.arg_begin(), call.arg_end());
  arguments.push_back(spent);
  llvm::IRBuilder<> builder(&call);
  llvm::CallBase* redirected = nullptr;
  if (auto* invoke = llvm::dyn_cast<llvm::InvokeInst>(&call)) {
    redirected = builder.CreateInvoke(clone, invoke->getNormalDest(),
                                      invoke->getUnwindDest(), arguments);
    builder.SetInsertPoint(invoke->getNormalDest()->getFirstInsertionPt());
  } else {
    llvm::CallInst* plain = builder.CreateCall(clone, arguments);
    plain->setTailCallKind(llvm::cast<llvm::CallInst>(call).getTailCallKind());
    redirected = plain;
  }
  redirected->setCallingConv(clone->getCallingConv());
  redirected->setAttributes(
      CloneAttributes(call.getContext(), call.getAttributes()));
  spent = redirected;
  if (!call.getType()->isVoidTy()) {
    call.replaceAllUsesWith(builder.CreateExtractValue(redirected, 0));
    spent = builder.CreateExtractValue(redirected, 1);
  }
  call.eraseFromParent();
  return {spent, redirected};
}

void FunctionClones::Return(llvm::ReturnInst& exit, llvm::Value* spent) {
  llvm::IRBuilder<> builder(&exit);
  if (exit.getReturnValue() == nullptr) {
    builder.CreateRet(spent);
  } else {
    llvm::Value* const values[] = {exit.getReturnValue(), spent};
    builder.CreateAggregateRet(values, 2);
  }
  exit.eraseFromParent();
}

void FunctionClones::EraseUnusedWrappers() {
  for (const auto& [function, clone] : clones_) {
    if (!function->hasLocalLinkage() || !function->use_empty()) continue;
    clone->takeName(function);
    function->eraseFromParent();
  }
  clones_.clear();
}

}  // namespace rtshim::annotate
