// Which records one function writes for the cache model, and where.
//
// Data accesses are those of the IR, at the host's addresses. Between two
// calls, loads that lie a short and constant way apart share one record, and so
// do stores. What only the target's code touches comes from the machine code
// (machine_accesses.cc), and what libraries touch from a table
// (library_ranges.cc).

#ifndef RTSHIM_ANNOTATE_COMPILER_ACCESS_PLAN_H_
#define RTSHIM_ANNOTATE_COMPILER_ACCESS_PLAN_H_

#include <llvm/ADT/DenseMap.h>
#include <llvm/IR/Function.h>
#include <llvm/IR/InstrTypes.h>
#include <llvm/IR/ValueHandle.h>

#include <cstdint>
#include <functional>
#include <vector>

#include "annotate/abi/memory_abi.h"
#include "annotate/compiler/memory_tables.h"
#include "annotate/compiler/target_code.h"
#include "annotate/pipeline/machine_graph.h"

namespace llvm {
class IRBuilderBase;
}  // namespace llvm

namespace rtshim::annotate {

// No record but a range is longer: it could not be a plain hit.
inline constexpr int64_t kLongestRecord = 64;

struct PlannedAccess {
  // Takes in another access of the same kind and base, if it is close enough.
  bool Absorb(int64_t other_offset, int64_t other_bytes);

  abi::SiteKind kind = abi::SiteKind::kLoad;
  // `offset` counts from this pointer; without one, from the start of
  // `section`; without that, from the top of the frame.
  llvm::WeakTrackingVH pointer = nullptr;
  int32_t section = abi::kNone;
  int64_t offset = 0;
  int64_t bytes = 1;
  int count = 1;
  // Emits the size of a range.
  std::function<llvm::Value*(llvm::IRBuilderBase&)> length = nullptr;
};

// By the instruction that they come before.
using AccessPlan =
    llvm::DenseMap<const llvm::Instruction*, std::vector<PlannedAccess>>;

// A function in the target's binary. Marks are indices into `blocks`, of which
// some may have been deleted since.
struct MachineCode {
  const std::vector<llvm::BasicBlock*>& blocks;
  const TargetFunction& function;
  const MachineGraph& graph;
};

void PlanMachineAccesses(llvm::Function& function, const MachineCode& machine,
                         MemoryTables& tables, AccessPlan& plan);
void PlanDataAccesses(llvm::Function& function, AccessPlan& plan);
void PlanLibraryRanges(llvm::CallBase& call, AccessPlan& plan);

// Whether it runs code elsewhere, as opposed to an intrinsic or assembly.
bool CallsOut(const llvm::Instruction& instruction);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_ACCESS_PLAN_H_
