// A decoded instruction, in terms that every instruction set shares.

#ifndef RTSHIM_ANNOTATE_ISA_INSTRUCTION_H_
#define RTSHIM_ANNOTATE_ISA_INSTRUCTION_H_

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace rtshim::annotate {

// A register has one number for all its widths: the general registers come
// first, then the vector registers, then the flags. An instruction set numbers
// its other registers from kTimedRegisters on, and no pipeline waits for those.
inline constexpr int kNoRegister = -1;
inline constexpr int kFirstVectorRegister = 32;
inline constexpr int kFlagsRegister = 64;
inline constexpr int kTimedRegisters = 65;

constexpr bool IsTimed(int reg) { return reg >= 0 && reg < kTimedRegisters; }
constexpr bool IsVector(int reg) {
  return reg >= kFirstVectorRegister && reg < kFlagsRegister;
}

enum class Flow : uint8_t {
  kNext,
  kCall,
  kConditionalJump,
  kJump,
  kIndirectJump,
  kReturn,
  kTrap,
};

// What a jump asks of the comparison before it. "Above" and "below" are
// unsigned, "greater" and "less" signed.
enum class Condition : uint8_t {
  kOther,
  kEqual,
  kNotEqual,
  kAbove,
  kAboveOrEqual,
  kBelow,
  kBelowOrEqual,
  kGreater,
  kGreaterOrEqual,
  kLess,
  kLessOrEqual,
  kNegative,
  kNotNegative,
};

// An operand that the assembly language spells out.
struct Operand {
  enum class Kind : uint8_t { kOther, kRegister, kImmediate, kMemory };
  enum class Modifier : uint8_t { kNone, kShift, kZeroExtend, kSignExtend };

  bool is_register() const { return kind == Kind::kRegister; }
  bool is_immediate() const { return kind == Kind::kImmediate; }
  bool is_memory() const { return kind == Kind::kMemory; }

  friend auto operator<=>(const Operand&, const Operand&) = default;

  Kind kind = Kind::kOther;
  int reg = kNoRegister;  // For memory, the base of the address.
  int bytes = 0;          // For AArch64's memory, the width of the index.
  int64_t value = 0;      // An immediate before its shift, or a displacement.
  Modifier modifier = Modifier::kNone;
  int shift = 0;  // In bits.

  // Of a vector register.
  int lane_bytes = 0;
  bool is_one_lane = false;
  bool is_listed = false;  // Among those that a structure load or store moves.

  // Of memory.
  int index = kNoRegister;
  int scale = 1;
  int segment = kNoRegister;
  bool updates_base = false;
};

// An access to memory as a listing shows it, spelled out or implied.
struct MemoryOperand {
  bool reads = false;
  bool writes = false;
  int bytes = 0;
  std::string base;   // Empty when `offset` is the address itself.
  std::string index;  // Empty when there is none.
  int scale = 1;
  int64_t offset = 0;
};

// The mnemonic of bytes that Capstone does not know.
inline constexpr char kUnknownMnemonic[] = ".inst";

struct Instruction {
  uint64_t address = 0;
  int size = 0;
  std::string encoding;  // Its `size` bytes.
  std::string mnemonic;
  // For listings and fingerprints. Operands are never taken from it, since it
  // changes with Capstone's version.
  std::string operand_text;
  std::vector<Operand> operands;
  Flow flow = Flow::kNext;
  Condition condition = Condition::kOther;  // Of a jump that tests the flags.
  std::optional<uint64_t> destination;      // Of a direct call or jump.
  std::vector<MemoryOperand> memory;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_INSTRUCTION_H_
