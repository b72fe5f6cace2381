// An in-order pipeline that issues a few instructions a cycle.
//
// An instruction issues as soon as it has been fetched, all before it have
// issued, its operands are ready, and its unit and a slot are free. Every
// access hits: misses are added at run time. Time is counted in fractions of a
// cycle, one for each slot, so that a block is not rounded up to a whole cycle.

#ifndef RTSHIM_ANNOTATE_PIPELINE_PIPELINE_H_
#define RTSHIM_ANNOTATE_PIPELINE_PIPELINE_H_

#include <array>
#include <cstdint>

#include "annotate/isa/dependences.h"
#include "annotate/isa/instruction.h"
#include "annotate/pipeline/core_table.h"

namespace rtshim::annotate {

enum class StallCause : uint8_t {
  kNone,
  kFetch,
  kOperand,
  kLoadUse,
  kUnit,
  kCall
};

// For listings: "load-use".
const char* NameOf(StallCause cause);

struct InstructionTiming {
  double cycles = 0;  // Its slot, and its stall.
  double stall = 0;
  StallCause cause = StallCause::kNone;
};

// An instruction, with what the table says of it.
struct Operation {
  Operation(const CoreTable& table, const Instruction& instruction);

  const Instruction* instruction;
  Dependences dependences;
  const InstructionClass* kind;
};

// A value: copy it to try another path.
class Pipeline {
 public:
  explicit Pipeline(const CoreTable& table) : table_(&table) {}

  // A call or a return also waits until nothing is under way, since the code on
  // the other side starts from an empty pipeline.
  InstructionTiming Issue(const Operation& operation);
  // The last instruction was a jump, and was taken.
  void Jump(int bubble);

 private:
  int SlotOf(int cycle) const { return cycle * table_->width; }
  void Drain(int bubble);

  const CoreTable* table_;
  int slot_ = 0;    // The next in which an instruction could issue.
  int fetch_ = 0;   // The same, as far as fetching goes.
  int resume_ = 0;  // The first after the last jump.
  std::array<int, kTimedRegisters> ready_ = Idle();  // Cycles.
  std::array<bool, kTimedRegisters> loaded_{};
  std::array<int, kMostUnits> free_{};

  static constexpr std::array<int, kTimedRegisters> Idle() {
    std::array<int, kTimedRegisters> long_ago{};
    long_ago.fill(-100);
    return long_ago;
  }
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_PIPELINE_PIPELINE_H_
