// The running sum of cycles, along one straight path through a function.
//
// The sum has two parts: `spent`, a value in a register, and `pending`, a chain
// of segments that costs no instruction until someone needs the total.

#ifndef RTSHIM_ANNOTATE_COMPILER_METER_H_
#define RTSHIM_ANNOTATE_COMPILER_METER_H_

#include <llvm/IR/Instruction.h>

#include "annotate/compiler/block_plan.h"
#include "annotate/compiler/runtime_interface.h"

namespace rtshim::annotate {

// Each method emits its code before `at`. A test splits the block there.
class Meter {
 public:
  Meter(RuntimeInterface& runtime, llvm::Value* spent, bool estimated,
        bool guessed)
      : runtime_(&runtime),
        spent_(spent),
        estimated_(estimated),
        guessed_(guessed) {}

  llvm::Value* spent() const { return spent_; }
  Chain pending() const { return pending_; }

  void Add(Cost cost, int32_t place) {
    pending_ = runtime_->charge_tables().Extend(pending_, cost, place);
  }
  void Add(const Surcharge& surcharge, int32_t place, llvm::Instruction* at);
  // Adds the price of a charge that is filled in later, and gives its index.
  size_t AddOpenCharge(llvm::Instruction* at);
  void Restart(llvm::Value* spent, Chain pending = abi::kNone) {
    spent_ = spent;
    pending_ = pending;
  }

  // Moves all that is pending into the register, and gives that. `later` is
  // left out, for a later charge to pay.
  llvm::Value* Total(llvm::Instruction* at, Chain later = abi::kNone);
  // Takes the total off the budget.
  void Pay(llvm::Instruction* at);

  void TestBudget(llvm::Instruction* at);
  void TestOrder(llvm::Instruction* at);
  // Ends a round of a spin loop that began when the total was `start`.
  void Spin(llvm::Value* unchanged, llvm::Value* start, llvm::Instruction* at);

  // These make TLS right for code at `address` (null for this code), and for
  // the function's caller.
  void Reach(llvm::Value* address, llvm::Instruction* at);
  void ReachCaller(llvm::Instruction* at);

 private:
  llvm::Value* Load(size_t field, llvm::IRBuilderBase& builder) const;
  void PayAndCallIf(llvm::Value* condition, llvm::Instruction* at,
                    llvm::StringRef hook,
                    llvm::ArrayRef<llvm::Value*> arguments);
  llvm::Instruction* IfStale(llvm::Instruction* at);

  RuntimeInterface* runtime_;
  llvm::Value* spent_;
  Chain pending_ = abi::kNone;
  bool estimated_;
  bool guessed_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_METER_H_
