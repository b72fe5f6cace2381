// The figures of one in-order core, from a file in target/cores/.
// docs/pipeline.md explains the keys.

#ifndef RTSHIM_ANNOTATE_PIPELINE_CORE_TABLE_H_
#define RTSHIM_ANNOTATE_PIPELINE_CORE_TABLE_H_

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "annotate/isa/dependences.h"
#include "annotate/isa/instruction.h"
#include "annotate/isa/patterns.h"
#include "base/status.h"
#include "target/target.h"

namespace rtshim::annotate {

inline constexpr int kMostUnits = 8;
inline constexpr int kNoUnit = -1;

// All times are in cycles.
struct InstructionClass {
  Patterns mnemonics;
  std::vector<std::string> traits;  // It must have all of them.
  int latency = 1;
  int unit = kNoUnit;
  int busy = 1;    // For so long the unit takes nothing else.
  int blocks = 0;  // For so long nothing else issues.
  int lead = 0;    // How much sooner than usual it needs plain operands.
  int accumulator_lead = 0;
};

struct CoreTable {
  const InstructionClass& ClassOf(const Instruction& instruction,
                                  const Dependences& dependences) const;
  int Lead(Role role, const InstructionClass& kind) const;

  std::vector<std::string> models;  // As clang's -mcpu spells them.
  Isa isa;
  int width = 1;
  int queue = 0;  // How far fetching can get ahead of issuing.
  int memory_unit = kNoUnit;

  int address_lead = 0;
  int shift_lead = 0;
  int store_lead = 0;
  int condition_lead = 0;

  // Fetching stops for so long after a jump that was predicted.
  int jump_bubble = 0;
  int loop_bubble = 0;
  int indirect_bubble = 0;
  int mispredict_penalty = 0;
  double branch_miss_rate = 0;
  double indirect_miss_rate = 0;

  std::vector<InstructionClass> classes;  // The first that matches counts.
};

// The error names the models of `isa` that have one.
StatusOr<const CoreTable*> FindCoreTable(Isa isa, std::string_view model);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_PIPELINE_CORE_TABLE_H_
