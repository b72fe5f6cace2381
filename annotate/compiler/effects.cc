#include "annotate/compiler/effects.h"

#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/TargetParser/Triple.h>

#include "annotate/compiler/spin_loops.h"

namespace rtshim::annotate {
namespace {

// They set no errno, read no locale and call nothing.
constexpr llvm::StringLiteral kSelfContained[] = {
    "abs",     "bcmp",    "bzero",   "ceil",    "ceilf",    "fabs",
    "fabsf",   "floor",   "floorf",  "fmax",    "fmaxf",    "fmin",
    "fminf",   "labs",    "memchr",  "memcmp",  "memcpy",   "memmove",
    "mempcpy", "memrchr", "memset",  "round",   "roundf",   "stpcpy",
    "strcat",  "strchr",  "strcmp",  "strcpy",  "strcspn",  "strlen",
    "strncat", "strncmp", "strncpy", "strnlen", "strpbrk",  "strrchr",
    "strspn",  "strstr",  "trunc",   "truncf",  "__muldc3", "__mulsc3",
};

// The back end calls libm for these, and libm may set errno.
constexpr llvm::StringLiteral kMathIntrinsics[] = {
    "llvm.acos",
    "llvm.asin",
    "llvm.atan",
    "llvm.cos",
    "llvm.exp2",
    "llvm.exp.",
    "llvm.exp1",
    "llvm.log",
    "llvm.ldexp",
    "llvm.pow.",
    "llvm.sin",
    "llvm.tan",
    "llvm.experimental.constrained",
};

bool AssemblyMentions(const llvm::CallBase& call,
                      std::initializer_list<llvm::StringRef> words) {
  const llvm::StringRef text =
      llvm::cast<llvm::InlineAsm>(call.getCalledOperand())->getAsmString();
  return llvm::any_of(words, [&](llvm::StringRef word) {
    return text.contains_insensitive(word);
  });
}

bool IsLibraryFunction(const llvm::Function& function) {
  static const llvm::TargetLibraryInfoImpl library(
      llvm::Triple(function.getParent()->getTargetTriple()));
  llvm::LibFunc ignored{};
  return library.getLibFunc(function.getName(), ignored);
}

}  // namespace

llvm::Function* KnownCallee(const llvm::CallBase& call) {
  llvm::Function* callee = call.getCalledFunction();
  if (callee == nullptr || callee->isDeclarationForLinker()) return nullptr;
  const bool is_same_everywhere =
      callee->hasLinkOnceODRLinkage() || callee->hasWeakODRLinkage();
  return is_same_everywhere ||
                 (callee->isDSOLocal() && !callee->isInterposable())
             ? callee
             : nullptr;
}

bool OrderingPoints::IsPrivate(const llvm::Value* address) {
  const llvm::Value* object = llvm::getUnderlyingObject(address);
  if (!llvm::isa<llvm::AllocaInst>(object)) return false;
  const auto [entry, is_new] = is_private_.try_emplace(object, true);
  if (!is_new) return entry->second;
  // LLVM's own analysis counts a volatile access as an escape.
  std::vector<const llvm::Value*> aliases = {object};
  while (!aliases.empty() && entry->second) {
    const llvm::Value* alias = aliases.back();
    aliases.pop_back();
    for (const llvm::User* user : alias->users()) {
      const auto* store = llvm::dyn_cast<llvm::StoreInst>(user);
      if (llvm::isa<llvm::GetElementPtrInst>(user)) {
        aliases.push_back(user);
      } else if (store != nullptr
                     ? store->getValueOperand() == alias
                     : !llvm::isa<llvm::LoadInst, llvm::MemIntrinsic,
                                  llvm::LifetimeIntrinsic>(user)) {
        entry->second = false;
      }
    }
  }
  return entry->second;
}

bool OrderingPoints::Contains(const llvm::Instruction& instruction) {
  if (const llvm::Value* address =
          llvm::getLoadStorePointerOperand(&instruction)) {
    return (instruction.isAtomic() || instruction.isVolatile()) &&
           !IsPrivate(address);
  }
  if (instruction.isAtomic() || instruction.isVolatile()) return true;
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  if (call == nullptr) return false;
  if (call->isInlineAsm()) {
    const auto* assembly =
        llvm::cast<llvm::InlineAsm>(call->getCalledOperand());
    const llvm::StringRef constraints = assembly->getConstraintString();
    // An empty one is a barrier for the compiler alone.
    return AssemblyMentions(*call, {"lock", "xchg", "fence", "pause"}) ||
           (!assembly->getAsmString().empty() && assembly->hasSideEffects() &&
            (constraints.contains("~{memory}") || constraints.contains("*m")));
  }
  const llvm::StringRef name = call->getCalledOperand()->getName();
  return name.starts_with("__atomic_") || name.starts_with("__sync_") ||
         (name.starts_with("llvm.x86.") &&
          (name.ends_with("fence") || name.ends_with("pause")));
}

bool UsesTls(const llvm::Instruction& instruction) {
  if (llvm::isa<llvm::ResumeInst>(instruction) ||
      instruction.getOpcode() == llvm::Instruction::FRem) {
    return true;
  }
  if (const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction)) {
    if (call->isInlineAsm() && AssemblyMentions(*call, {"fs:", "fsbase"})) {
      return true;
    }
    const llvm::StringRef name = call->getCalledOperand()->getName();
    if (name == "llvm.thread.pointer" ||
        name.starts_with("llvm.x86.rdfsbase") ||
        llvm::any_of(kMathIntrinsics, [&](llvm::StringRef start) {
          return name.starts_with(start);
        })) {
      return true;
    }
  }
  return llvm::any_of(
      instruction.operand_values(), [](const llvm::Value* value) {
        constexpr unsigned kFsSegment = 257;
        const auto* constant = llvm::dyn_cast<llvm::Constant>(value);
        return value->getType()->isPointerTy() &&
               (value->getType()->getPointerAddressSpace() == kFsSegment ||
                (constant != nullptr && constant->isThreadDependent()));
      });
}

CallEffects::CallEffects(const std::vector<llvm::Function*>& annotated)
    : annotated_(annotated.begin(), annotated.end()) {
  llvm::DenseMap<const llvm::Function*, std::vector<const llvm::Function*>>
      callers;
  std::vector<const llvm::Function*> switching;
  OrderingPoints ordering_points;
  for (llvm::Function* function : annotated) {
    bool is_leaf = true;
    bool switches = !FindSpinLoops(*function).empty();
    for (const llvm::Instruction& instruction : llvm::instructions(function)) {
      const CallKind kind = KindOf(instruction);
      if (kind == CallKind::kAnnotated) {
        callers[KnownCallee(llvm::cast<llvm::CallBase>(instruction))].push_back(
            function);
      }
      is_leaf &= kind == CallKind::kNone || kind == CallKind::kLibrary;
      switches |= kind == CallKind::kLibrary || kind == CallKind::kUnknown ||
                  ordering_points.Contains(instruction);
    }
    if (is_leaf) leaves_.insert(function);
    if (switches) switching.push_back(function);
  }
  while (!switching.empty()) {
    const llvm::Function* function = switching.back();
    switching.pop_back();
    if (may_switch_.insert(function).second) {
      llvm::append_range(switching, callers[function]);
    }
  }
}

CallKind CallEffects::KindOf(const llvm::Instruction& instruction) const {
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  if (call == nullptr || llvm::isa<llvm::IntrinsicInst>(call)) {
    return CallKind::kNone;
  }
  if (call->isInlineAsm()) {
    return AssemblyMentions(*call, {"call", "int $", "sysenter"})
               ? CallKind::kLibrary
               : CallKind::kNone;
  }
  if (annotated_.contains(KnownCallee(*call))) return CallKind::kAnnotated;
  const llvm::Function* callee = call->getCalledFunction();
  if (callee == nullptr || !callee->isDeclaration()) return CallKind::kUnknown;
  if (llvm::isa<llvm::CallInst>(call) &&
      llvm::is_contained(kSelfContained, callee->getName())) {
    return CallKind::kNone;
  }
  return IsLibraryFunction(*callee) ? CallKind::kLibrary : CallKind::kUnknown;
}

void CallEffects::AddClone(const llvm::Function& function,
                           const llvm::Function& clone) {
  if (MaySwitch(function)) may_switch_.insert(&clone);
}

}  // namespace rtshim::annotate
