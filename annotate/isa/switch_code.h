// What the instruction sets share in reading the code of a switch statement:
// its tree of comparisons, and its jump table.

#ifndef RTSHIM_ANNOTATE_ISA_SWITCH_CODE_H_
#define RTSHIM_ANNOTATE_ISA_SWITCH_CODE_H_

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "annotate/isa/instruction_set.h"

namespace rtshim::annotate {

// The bits of an operand's value, up to 64.
uint64_t MaskOf(const Operand& operand);

// An immediate after its shift. Nothing for other operands.
std::optional<uint64_t> ConstantOf(const Operand& operand);

// Follows one path with the switch's value in the register that is tested
// first. A result that cannot be worked out stays unknown, and a jump that
// depends on it can go both ways.
class SwitchInterpreter {
 public:
  // InstructionSet::SwitchCanTake explains the arguments.
  SwitchInterpreter(uint64_t value, bool before_bias)
      : value_(value), before_bias_(before_bias) {}
  virtual ~SwitchInterpreter() = default;

  bool CanTake(std::span<const PathStep> path);

 protected:
  using Value = std::optional<uint64_t>;

  // For any instruction but a conditional jump.
  virtual void Execute(const Instruction& instruction) = 0;
  virtual std::optional<bool> Jumps(const Instruction& jump) const = 0;

  // A register whose origin is unknown is taken to hold the switch's value, if
  // it is read before the first branch or never written on the path. An operand
  // in memory counts as a register of its own.
  Value Tested(const Operand& operand) const;
  // A constant, or what the path has put into a register.
  Value Known(const Operand& operand) const;
  void Write(const Operand& operand, Value result);

  void Compare(Value left, Value right, uint64_t mask);
  void ForgetFlags() { flags_.reset(); }
  std::optional<bool> Holds(Condition condition) const;

  bool has_branched() const { return has_branched_; }
  // Otherwise the arithmetic is what computes the switch's value.
  bool follows_arithmetic() const { return has_branched_ || before_bias_; }

 private:
  struct Comparison {
    uint64_t left;
    uint64_t right;
    uint64_t mask;
  };

  uint64_t value_;
  bool before_bias_;
  bool has_branched_ = false;
  std::map<Operand, Value> registers_;
  std::optional<Comparison> flags_;
};

// Cuts `code` after the last instruction before its end that wrote `reg`.
// Empty if there is none.
std::span<const Instruction> UpToWriter(
    std::span<const Instruction> code, int reg,
    bool (*writes_first_operand)(const Instruction&));

// An entry leads to `anchor` plus the entry shifted left.
struct JumpTableLayout {
  uint64_t address = 0;
  int entry_bytes = 0;
  bool is_signed = false;
  int shift = 0;
  uint64_t anchor = 0;
};

// The destinations of as many entries as the range check near the end of `code`
// lets through.
std::vector<uint64_t> ReadJumpTable(const JumpTableLayout& table,
                                    std::span<const Instruction> code,
                                    const ByteReader& program);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_SWITCH_CODE_H_
