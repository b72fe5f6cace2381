// The program's memory that calls into the C library read and write. What a
// library touches of its own, such as stdio's buffers, is not known.

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>

#include "annotate/compiler/access_plan.h"
#include "annotate/compiler/cost_plan.h"

namespace rtshim::annotate {
namespace {

enum class Extent : uint8_t {
  kWord,        // A lock's, or the start of a string.
  kHeader,      // The size before a heap block, and the links in it.
  kArgument,    // As many bytes as `size` says.
  kString,      // As many as the string at `size` has.
  kResult,      // As many as the call returns, if that is positive.
  kItems,       // The result times `size`.
  kUpToResult,  // Up to the pointer that it returns, or else all of `size`.
  kWhileEqual,  // All of `size` if it returns zero, and else a little.
};

constexpr int kReturned = -1;

// `size` is an argument, and counts as a string if it is a pointer.
struct Range {
  llvm::StringLiteral functions;
  bool writes;
  int pointer;  // An argument, or kReturned.
  Extent extent;
  int size = 0;
};

constexpr Range kRanges[] = {
    {" memcpy memmove mempcpy __memcpy_chk __memmove_chk ", false, 1,
     Extent::kArgument, 2},
    {" memcpy memmove mempcpy memset strncpy __memcpy_chk __memmove_chk "
     "__memset_chk ",
     true, 0, Extent::kArgument, 2},
    {" bzero explicit_bzero ", true, 0, Extent::kArgument, 1},
    {" strcpy stpcpy strcat __strcpy_chk ", false, 1, Extent::kString, 1},
    {" strcpy stpcpy __strcpy_chk ", true, 0, Extent::kString, 1},
    {" strcat strdup strrchr puts fputs ", false, 0, Extent::kString, 0},
    {" strdup ", true, kReturned, Extent::kString, 0},
    {" strlen strnlen strspn strcspn ", false, 0, Extent::kResult},
    {" sprintf ", true, 0, Extent::kResult},
    {" read pread pread64 recv recvfrom mq_receive ", true, 1, Extent::kResult},
    {" write pwrite pwrite64 send sendto ", false, 1, Extent::kResult},
    {" mq_send ", false, 1, Extent::kArgument, 2},
    {" fread ", true, 0, Extent::kItems, 1},
    {" fwrite ", false, 0, Extent::kItems, 1},
    {" memchr ", false, 0, Extent::kUpToResult, 2},
    {" strchr strstr strpbrk ", false, 0, Extent::kUpToResult, 0},
    {" memcmp bcmp ", false, 0, Extent::kWhileEqual, 2},
    {" memcmp bcmp ", false, 1, Extent::kWhileEqual, 2},
    {" strcmp strcasecmp ", false, 0, Extent::kWhileEqual, 0},
    {" strcmp strcasecmp ", false, 1, Extent::kWhileEqual, 1},
    {" strncmp strncasecmp atoi atol strtol strtoul strtod ", false, 0,
     Extent::kWord},
    {" strncmp strncasecmp strncpy ", false, 1, Extent::kWord},
    {" malloc calloc _Znwm _Znam ", true, kReturned, Extent::kHeader},
    {" free _ZdlPv _ZdlPvm _ZdaPv _ZdaPvm ", true, 0, Extent::kHeader},
    {" pthread_mutex_lock "
     "pthread_mutex_trylock "
     "pthread_mutex_unlock pthread_spin_lock pthread_spin_unlock "
     "pthread_rwlock_rdlock "
     "pthread_rwlock_wrlock pthread_rwlock_unlock sem_wait sem_post ",
     true, 0, Extent::kWord},
};

llvm::StringRef NameOf(const llvm::CallBase& call) {
  if (llvm::isa<llvm::MemSetInst>(call)) return "memset";
  if (llvm::isa<llvm::MemTransferInst>(call)) return "memcpy";
  const llvm::Function* callee = call.getCalledFunction();
  return callee != nullptr && callee->isDeclarationForLinker()
             ? callee->getName()
             : "";
}

// The bytes of the string, with its end, or 1 if not `wanted`.
llvm::Value* StringSize(llvm::IRBuilderBase& builder, llvm::Value* string,
                        llvm::Value* wanted) {
  llvm::Module& module = *builder.GetInsertBlock()->getModule();
  llvm::FunctionCallee measure = module.getOrInsertFunction(
      "__rtshim_string_size", builder.getInt64Ty(), builder.getPtrTy());
  // Lazy binding needs the right TLS.
  llvm::cast<llvm::Function>(measure.getCallee())
      ->addFnAttr(llvm::Attribute::NonLazyBind);
  llvm::CallInst* size = builder.CreateCall(
      measure,
      builder.CreateSelect(wanted, string,
                           llvm::Constant::getNullValue(string->getType())));
  size->setDoesNotThrow();
  return size;
}

llvm::Value* EmitLength(llvm::IRBuilderBase& builder, Extent extent,
                        llvm::Value* pointer, llvm::Value* size,
                        llvm::Value* result) {
  llvm::Type* wide = builder.getInt64Ty();
  const auto all = [&](llvm::Value* wanted) {
    return size->getType()->isPointerTy()
               ? StringSize(builder, size, wanted)
               : builder.CreateZExtOrTrunc(size, wide);
  };
  const auto returned = [&] {
    return builder.CreateBinaryIntrinsic(
        llvm::Intrinsic::smax, builder.getInt64(0),
        builder.CreateSExtOrTrunc(result, wide));
  };
  if (extent == Extent::kResult) return returned();
  if (extent == Extent::kItems)
    return builder.CreateMul(returned(), all(builder.getTrue()));
  if (extent == Extent::kArgument || extent == Extent::kString)
    return all(builder.getTrue());
  llvm::Value* to_the_end = builder.CreateIsNull(result);
  llvm::Value* shorter =
      extent == Extent::kWhileEqual
          ? builder.getInt64(1)
          : builder.CreateAdd(
                builder.CreatePtrDiff(builder.getInt8Ty(), result, pointer),
                builder.getInt64(1));
  return builder.CreateSelect(to_the_end, all(to_the_end), shorter);
}

// A program may declare these functions as it likes.
bool Fits(const Range& range, const llvm::CallBase& call) {
  if (std::max(range.pointer, range.size) >= static_cast<int>(call.arg_size()))
    return false;
  const llvm::Type* result = call.getType();
  const llvm::Type* pointer =
      range.pointer == kReturned ? result
                                 : call.getArgOperand(range.pointer)->getType();
  const llvm::Type* size = call.getArgOperand(range.size)->getType();
  return pointer->isPointerTy() && pointer->getPointerAddressSpace() == 0 &&
         size->isIntOrPtrTy() &&
         (range.extent < Extent::kResult ||
          (range.extent == Extent::kUpToResult ? result->isPointerTy()
                                               : result->isIntegerTy()));
}

}  // namespace

void PlanLibraryRanges(llvm::CallBase& call, AccessPlan& plan) {
  using enum abi::SiteKind;
  const std::string name = (" " + NameOf(call) + " ").str();
  for (const Range& range : kRanges) {
    if (!range.functions.contains(name) || !Fits(range, call)) continue;
    const bool follows =
        range.pointer == kReturned || range.extent >= Extent::kResult;
    if (follows &&
        (call.isTerminator() || TailCallOf(*call.getParent()) == &call))
      continue;
    PlannedAccess access = {.kind = range.writes ? kStore : kLoad,
                            .pointer = range.pointer == kReturned
                                           ? &call
                                           : call.getArgOperand(range.pointer)};
    if (range.extent == Extent::kHeader) {
      access.offset = -8;
      access.bytes = 16;
    } else if (range.extent != Extent::kWord) {
      access.kind = range.writes ? kStoreRange : kLoadRange;
      access.length = [extent = range.extent, pointer = access.pointer,
                       size =
                           llvm::WeakTrackingVH(call.getArgOperand(range.size)),
                       result = &call](llvm::IRBuilderBase& builder) {
        return EmitLength(builder, extent, pointer, size, result);
      };
    }
    plan[follows ? call.getNextNode() : &call].push_back(std::move(access));
  }
}

}  // namespace rtshim::annotate
