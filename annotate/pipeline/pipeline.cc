#include "annotate/pipeline/pipeline.h"

#include <algorithm>

#include "annotate/isa/isa.h"

namespace rtshim::annotate {

const char* NameOf(StallCause cause) {
  constexpr std::array kNames = {"",         "fetch", "operand",
                                 "load-use", "unit",  "call"};
  return kNames[static_cast<size_t>(cause)];
}

Operation::Operation(const CoreTable& table, const Instruction& instruction)
    : instruction(&instruction),
      dependences(InstructionSetOf(table.isa).DependencesOf(instruction)),
      kind(&table.ClassOf(instruction, dependences)) {}

InstructionTiming Pipeline::Issue(const Operation& operation) {
  const Instruction& instruction = *operation.instruction;
  const InstructionClass& kind = *operation.kind;
  const int before = slot_;
  StallCause cause = StallCause::kNone;
  const auto wait = [&](int slot, StallCause why) {
    if (slot <= slot_) return;
    slot_ = slot;
    cause = why;
  };
  wait(std::max(fetch_, resume_), StallCause::kFetch);
  for (const auto& [reg, role] : operation.dependences.reads) {
    wait(SlotOf(ready_[reg] + table_->Lead(role, kind)),
         loaded_[reg] ? StallCause::kLoadUse : StallCause::kOperand);
  }
  const int port = instruction.memory.empty() ? kNoUnit : table_->memory_unit;
  for (const int unit : {kind.unit, port}) {
    if (unit != kNoUnit) wait(SlotOf(free_[unit]), StallCause::kUnit);
  }
  if (kind.blocks > 0) {
    wait(SlotOf((slot_ + table_->width - 1) / table_->width),
         StallCause::kUnit);
  }

  const int cycle = slot_ / table_->width;
  if (port != kNoUnit) free_[port] = cycle + 1;
  if (kind.unit != kNoUnit) free_[kind.unit] = cycle + kind.busy;
  for (const int reg : operation.dependences.updated_bases) {
    ready_[reg] = cycle + 1 - table_->address_lead;
    loaded_[reg] = false;
  }
  for (const int reg : operation.dependences.results) {
    ready_[reg] = cycle + kind.latency;
    loaded_[reg] = !instruction.memory.empty();
  }
  fetch_ = std::max(fetch_, slot_ - SlotOf(table_->queue)) + 1;
  ++slot_;
  wait(SlotOf(cycle + kind.blocks), StallCause::kUnit);
  if (instruction.flow == Flow::kCall || instruction.flow == Flow::kReturn) {
    const bool is_indirect =
        instruction.flow == Flow::kCall && !instruction.destination;
    Drain(is_indirect ? table_->indirect_bubble : table_->jump_bubble);
    cause = StallCause::kCall;
  }
  const double width = table_->width;
  return {(slot_ - before) / width, (slot_ - before - 1) / width, cause};
}

void Pipeline::Jump(int bubble) {
  const auto next_cycle = [&](int slot) {
    return (slot + table_->width - 1) / table_->width;
  };
  // What follows a jump never issues beside it.
  fetch_ = SlotOf(next_cycle(fetch_) + bubble);
  resume_ = SlotOf(next_cycle(slot_));
}

void Pipeline::Drain(int bubble) {
  Jump(bubble);
  slot_ = std::max({resume_, fetch_, SlotOf(std::ranges::max(ready_))});
  fetch_ = slot_;
  ready_ = Idle();
}

}  // namespace rtshim::annotate
