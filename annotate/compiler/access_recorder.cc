#include "annotate/compiler/access_recorder.h"

#include <llvm/IR/Dominators.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/PromoteMemToReg.h>

#include <cstddef>

namespace rtshim::annotate {
namespace {

template <typename Access>
Access* Unchecked(Access* access) {
  access->setNoSanitizeMetadata();
  return access;
}

// Whether other annotated code, or the runtime, may run before it is over.
bool MayRecord(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallInst>(&instruction);
  if (call != nullptr && call->isInlineAsm()) {
    const llvm::StringRef text =
        llvm::cast<llvm::InlineAsm>(call->getCalledOperand())->getAsmString();
    return text.contains_insensitive("call") ||
           text.contains_insensitive("int ");
  }
  return CallsOut(instruction) ||
         llvm::isa<llvm::InvokeInst, llvm::MemIntrinsic>(instruction) ||
         (call != nullptr &&
          call->getIntrinsicID() == llvm::Intrinsic::threadlocal_address);
}

// Where the code goes on after `call`, and only then.
std::vector<llvm::Instruction*> PointsAfter(llvm::Instruction& call) {
  auto* invoke = llvm::dyn_cast<llvm::InvokeInst>(&call);
  if (invoke == nullptr) return {call.getNextNode()};
  llvm::SplitCriticalEdge(invoke, 0);
  return {&*invoke->getNormalDest()->getFirstInsertionPt(),
          &*invoke->getUnwindDest()->getFirstInsertionPt()};
}

}  // namespace

void AccessRecorder::Visit(llvm::Instruction& instruction, const Meter& meter) {
  if (const auto found = plan_.find(&instruction); found != plan_.end()) {
    llvm::IRBuilder<> builder(&instruction);
    for (const PlannedAccess& access : found->second) {
      llvm::Value* length = access.length ? access.length(builder) : nullptr;
      llvm::Value* clock = Clock(builder, meter.spent());
      abi::AccessSite site = {.function = function_,
                              .pending = meter.pending(),
                              .section = abi::kNone,
                              .offset = 0,
                              .bytes = 1,
                              .count = 0,
                              .kind = abi::SiteKind::kLength};
      if (length != nullptr) Write(builder, site, length, clock);
      site.section = access.section;
      site.offset = access.section == abi::kNone ? 0 : access.offset;
      site.bytes = access.bytes;
      site.count = access.count;
      site.kind = access.kind;
      Write(builder, site, AddressOf(access, builder), clock);
    }
    // The chain that the sites name must not grow under them.
    runtime_.charge_tables().Seal();
  }
  if (llvm::isa<llvm::CallBase>(instruction)) clock_ = nullptr;
}

llvm::Value* AccessRecorder::AddressOf(const PlannedAccess& access,
                                       llvm::IRBuilderBase& builder) {
  if (access.section != abi::kNone) return builder.getInt64(0);
  llvm::Value* base = access.pointer;
  int64_t offset = access.offset;
  if (base == nullptr) {
    base = builder.CreateIntrinsic(llvm::Intrinsic::addressofreturnaddress,
                                   builder.getPtrTy(), {});
    offset += sizeof(void*);
  }
  return offset == 0 ? base
                     : builder.CreatePtrAdd(base, builder.getInt64(offset));
}

llvm::Value* AccessRecorder::Clock(llvm::IRBuilderBase& builder,
                                   llvm::Value* spent) {
  if (clock_ != nullptr && clock_->getParent() == builder.GetInsertBlock() &&
      spent_at_clock_ == spent) {
    return clock_;
  }
  llvm::Value* budget = Unchecked(builder.CreateLoad(
      builder.getInt64Ty(),
      runtime_.StateField(offsetof(abi::HostState, budget))));
  spent_at_clock_ = spent;
  clock_ = llvm::cast<llvm::Instruction>(
      builder.CreateAnd(builder.CreateSub(spent, budget), ~uint64_t{0} << 32));
  return clock_;
}

void AccessRecorder::Write(llvm::IRBuilderBase& builder,
                           const abi::AccessSite& site, llvm::Value* address,
                           llvm::Value* clock) {
  if (cursor_ == nullptr) {
    llvm::BasicBlock& entry =
        builder.GetInsertBlock()->getParent()->getEntryBlock();
    cursor_ =
        new llvm::AllocaInst(builder.getPtrTy(), 0, "records", entry.begin());
  }
  llvm::Value* record = builder.CreateLoad(builder.getPtrTy(), cursor_);
  const auto field = [&](size_t offset) {
    return builder.CreatePtrAdd(record, builder.getInt64(offset));
  };
  llvm::Value* word = Unchecked(
      builder.CreateLoad(builder.getInt64Ty(), tables_.AddSite(site)));
  Unchecked(builder.CreateStore(address, record));
  Unchecked(builder.CreateStore(builder.CreateAdd(clock, word),
                                field(offsetof(abi::Record, word))));
  builder.CreateStore(field(sizeof(abi::Record)), cursor_);
}

// The cursor lives in a register. It goes to the host's state before every way
// out of the function's own code, and comes from there after every way in.
void AccessRecorder::Finish() {
  if (cursor_ == nullptr) return;
  llvm::Function& function = *cursor_->getFunction();
  llvm::Constant* shared =
      runtime_.StateField(offsetof(abi::HostState, records));
  llvm::Type* pointer = cursor_->getAllocatedType();
  std::vector<llvm::StoreInst*> stores;
  llvm::SmallPtrSet<llvm::Value*, 16> loads;
  const auto load_at = [&](llvm::Instruction* at) {
    llvm::IRBuilder<> builder(at);
    llvm::Value* load = Unchecked(builder.CreateLoad(pointer, shared));
    loads.insert(load);
    builder.CreateStore(load, cursor_);
  };
  for (llvm::Instruction* instruction : llvm::to_vector(
           llvm::make_pointer_range(llvm::instructions(function)))) {
    const bool returns =
        llvm::isa<llvm::ReturnInst, llvm::ResumeInst>(instruction);
    if (!returns && !MayRecord(*instruction)) continue;
    llvm::IRBuilder<> builder(instruction);
    stores.push_back(Unchecked(
        builder.CreateStore(builder.CreateLoad(pointer, cursor_), shared)));
    if (!returns) llvm::for_each(PointsAfter(*instruction), load_at);
  }
  load_at(cursor_->getNextNode());
  llvm::DominatorTree dominators(function);
  llvm::PromoteMemToReg(cursor_, dominators);

  // Among other things, this leaves nothing between a tail call and its return.
  for (llvm::StoreInst* store : stores) {
    if (loads.contains(store->getValueOperand())) store->eraseFromParent();
  }
  for (llvm::Value* load : loads) {
    if (load->use_empty())
      llvm::cast<llvm::Instruction>(load)->eraseFromParent();
  }
}

}  // namespace rtshim::annotate
