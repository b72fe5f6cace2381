// What an instruction reads and writes, as far as a pipeline cares.
//
// Capstone has the direction of many operands wrong, so each instruction set
// works it out from the mnemonic and the operand's position.

#ifndef RTSHIM_ANNOTATE_ISA_DEPENDENCES_H_
#define RTSHIM_ANNOTATE_ISA_DEPENDENCES_H_

#include <cstdint>
#include <string_view>
#include <vector>

#include "annotate/isa/instruction.h"

namespace rtshim::annotate {

// Pipelines need an operand sooner or later, by what it is for.
enum class Role : uint8_t {
  kPlain,
  kAddress,
  kShifted,
  kStored,
  kCondition,  // Of a branch.
  kAccumulator,
};

struct Dependences {
  struct Read {
    int reg;
    Role role;

    friend bool operator==(const Read&, const Read&) = default;
  };

  // These pass over a register that is not timed.
  void AddRead(int reg, Role role) {
    if (IsTimed(reg)) reads.push_back({reg, role});
  }
  void AddResult(int reg) {
    if (IsTimed(reg)) results.push_back(reg);
  }

  std::vector<Read> reads;
  std::vector<int> results;
  std::vector<int> updated_bases;  // The access advances them, at no delay.
  // Words by which a core's table tells the forms of a mnemonic apart.
  // docs/pipeline.md lists them.
  std::vector<std::string_view> traits;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_DEPENDENCES_H_
