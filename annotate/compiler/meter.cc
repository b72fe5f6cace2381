#include "annotate/compiler/meter.h"

#include <llvm/IR/MDBuilder.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

#include <cstddef>
#include <map>

#include "annotate/abi/abi.h"

namespace rtshim::annotate {
namespace {

constexpr size_t kBudget = offsetof(abi::HostState, budget);

bool IsZero(const llvm::Value* value) {
  const auto* constant = llvm::dyn_cast<llvm::Constant>(value);
  return constant != nullptr && constant->isNullValue();
}

// The end of a new block that runs before `at`, seldom.
llvm::Instruction* Rarely(llvm::Value* condition, llvm::Instruction* at) {
  return llvm::SplitBlockAndInsertIfThen(
      condition, at, /*Unreachable=*/false,
      llvm::MDBuilder(at->getContext()).createUnlikelyBranchWeights());
}

}  // namespace

llvm::Value* Meter::Load(size_t field, llvm::IRBuilderBase& builder) const {
  return builder.CreateLoad(builder.getInt64Ty(), runtime_->StateField(field));
}

void Meter::Add(const Surcharge& surcharge, int32_t place,
                llvm::Instruction* at) {
  // What is pending goes into the table, and so costs nothing more.
  ChargeTables& charge_tables = runtime_->charge_tables();
  std::vector<abi::Charge> charges;
  std::map<Cost, Chain> chains;
  for (const Cost& cost : surcharge.costs) {
    charge_tables.Seal();
    if (!chains.contains(cost))
      chains[cost] = charge_tables.Extend(pending_, cost, place);
    charges.push_back({chains[cost], abi::kNone});
  }
  pending_ = abi::kNone;
  llvm::IRBuilder<> builder(at);
  spent_ =
      runtime_->AddPrice(builder, spent_, charge_tables.AddCharges(charges),
                         surcharge.index(builder));
}

size_t Meter::AddOpenCharge(llvm::Instruction* at) {
  const size_t charge =
      runtime_->charge_tables().AddCharges(abi::Charge{abi::kNone, abi::kNone});
  llvm::IRBuilder<> builder(at);
  spent_ = runtime_->AddPrice(builder, spent_, charge);
  return charge;
}

llvm::Value* Meter::Total(llvm::Instruction* at, Chain later) {
  if (pending_ != later) {
    runtime_->charge_tables().SetCharge(AddOpenCharge(at), {pending_, later});
  }
  pending_ = abi::kNone;
  return spent_;
}

void Meter::Pay(llvm::Instruction* at) {
  if (IsZero(Total(at))) return;
  llvm::IRBuilder<> builder(at);
  builder.CreateStore(builder.CreateSub(Load(kBudget, builder), spent_),
                      runtime_->StateField(kBudget));
  if (estimated_) {
    constexpr size_t kEstimated = offsetof(abi::HostState, estimated);
    builder.CreateStore(builder.CreateAdd(Load(kEstimated, builder), spent_),
                        runtime_->StateField(kEstimated));
  }
  if (guessed_) {
    runtime_->NoteGuess(builder, offsetof(abi::HostState, estimated_function),
                        at->getFunction()->getName());
  }
  spent_ = builder.getInt64(0);
}

void Meter::PayAndCallIf(llvm::Value* condition, llvm::Instruction* at,
                         llvm::StringRef hook,
                         llvm::ArrayRef<llvm::Value*> arguments) {
  llvm::BasicBlock* head = at->getParent();
  llvm::Value* unpaid = spent_;
  llvm::Instruction* rare = Rarely(condition, at);
  Pay(rare);
  llvm::IRBuilder<> builder(rare);
  runtime_->CallHook(builder, hook, arguments);
  if (IsZero(unpaid)) return;
  llvm::PHINode* merged =
      llvm::PHINode::Create(unpaid->getType(), 2, "", at->getParent()->begin());
  merged->addIncoming(unpaid, head);
  merged->addIncoming(spent_, rare->getParent());
  spent_ = merged;
}

void Meter::TestBudget(llvm::Instruction* at) {
  Total(at);
  llvm::IRBuilder<> builder(at);
  PayAndCallIf(builder.CreateICmpSGE(spent_, Load(kBudget, builder)), at,
               "__rtshim_budget_spent", {});
}

void Meter::TestOrder(llvm::Instruction* at) {
  Total(at);
  llvm::IRBuilder<> builder(at);
  llvm::Value* left = builder.CreateSub(Load(kBudget, builder), spent_);
  PayAndCallIf(builder.CreateICmpSLE(
                   left, Load(offsetof(abi::HostState, order_limit), builder)),
               at, "__rtshim_order", {});
}

void Meter::Spin(llvm::Value* unchanged, llvm::Value* start,
                 llvm::Instruction* at) {
  Total(at);
  PayAndCallIf(unchanged, at, "__rtshim_spin",
               llvm::IRBuilder<>(at).CreateSub(spent_, start));
}

llvm::Instruction* Meter::IfStale(llvm::Instruction* at) {
  llvm::IRBuilder<> builder(at);
  llvm::Value* stale = builder.CreateLoad(
      builder.getInt8Ty(),
      runtime_->StateField(offsetof(abi::HostState, tls_stale)));
  return Rarely(builder.CreateIsNotNull(stale), at);
}

void Meter::Reach(llvm::Value* address, llvm::Instruction* at) {
  llvm::IRBuilder<> builder(IfStale(at));
  if (address == nullptr || address->getType() != builder.getPtrTy()) {
    address = llvm::ConstantPointerNull::get(builder.getPtrTy());
  }
  runtime_->CallHook(builder, "__rtshim_reach", address);
}

void Meter::ReachCaller(llvm::Instruction* at) {
  llvm::IRBuilder<> builder(IfStale(at));
  runtime_->CallHook(builder, "__rtshim_reach",
                     builder.CreateIntrinsic(llvm::Intrinsic::returnaddress, {},
                                             builder.getInt32(0)));
}

}  // namespace rtshim::annotate
