// Emits the code that writes a function's records
// (annotate/abi/memory_abi.h).

#ifndef RTSHIM_ANNOTATE_COMPILER_ACCESS_RECORDER_H_
#define RTSHIM_ANNOTATE_COMPILER_ACCESS_RECORDER_H_

#include <llvm/IR/IRBuilder.h>

#include <cstdint>

#include "annotate/compiler/access_plan.h"
#include "annotate/compiler/memory_tables.h"
#include "annotate/compiler/meter.h"
#include "annotate/compiler/runtime_interface.h"

namespace rtshim::annotate {

class AccessRecorder {
 public:
  // `function` is its index in the module's table.
  AccessRecorder(const AccessPlan& plan, uint32_t function,
                 MemoryTables& tables, RuntimeInterface& runtime)
      : plan_(plan), function_(function), tables_(tables), runtime_(runtime) {}

  // For each of the function's own instructions, in order.
  void Visit(llvm::Instruction& instruction, const Meter& meter);
  // Once every call is in place.
  void Finish();

 private:
  llvm::Value* AddressOf(const PlannedAccess& access,
                         llvm::IRBuilderBase& builder);
  llvm::Value* Clock(llvm::IRBuilderBase& builder, llvm::Value* spent);
  void Write(llvm::IRBuilderBase& builder, const abi::AccessSite& site,
             llvm::Value* address, llvm::Value* clock);

  const AccessPlan& plan_;
  const uint32_t function_;
  MemoryTables& tables_;
  RuntimeInterface& runtime_;
  llvm::AllocaInst* cursor_ = nullptr;
  // The last clock holds while the block, the sum and the budget stay the same.
  llvm::Instruction* clock_ = nullptr;
  const llvm::Value* spent_at_clock_ = nullptr;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_ACCESS_RECORDER_H_
