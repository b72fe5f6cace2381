// What an instruction reads and writes, as far as a pipeline cares.
//
// Capstone 4 has the direction of many operands wrong, so this reads the
// operands as it prints them.

#ifndef RTSHIM_ANNOTATE_PIPELINE_OPERANDS_H_
#define RTSHIM_ANNOTATE_PIPELINE_OPERANDS_H_

#include <cstdint>
#include <string_view>
#include <vector>

#include "annotate/isa/isa.h"

namespace rtshim::annotate {

// General registers, then vector registers, then the flags.
inline constexpr int kFirstVectorRegister = 32;
inline constexpr int kFlagsRegister = 64;
inline constexpr int kRegisters = 65;

// Pipelines need an operand sooner or later, by what it is for.
enum class Role : uint8_t {
  kPlain,
  kAddress,
  kShifted,
  kStored,
  kCondition,  // Of a branch.
  kAccumulator,
};

struct Operands {
  struct Read {
    int reg;
    Role role;
  };

  std::vector<Read> reads;
  std::vector<int> results;
  std::vector<int> pointers;  // Stepped on by the access, at no delay.
  // Words by which a core's table tells the forms of a mnemonic apart.
  std::vector<std::string_view> traits;
};

// Traits: the first register's width ("w", "x", "s", "d" or "q"), "vector" for
// any SIMD or floating-point register, "lanes64", "immediate", and "list2" to
// "list4".
Operands Aarch64Operands(const Instruction& instruction);
// Traits: "r64", "vector", "memory", "immediate".
Operands X86Operands(const Instruction& instruction);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_PIPELINE_OPERANDS_H_
