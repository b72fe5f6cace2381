// The code that clang and GCC make of a switch statement.

#include "annotate/isa/switch_code.h"
#include "annotate/isa/x86_64/x86_64.h"

namespace rtshim::annotate {
namespace {

bool WritesFirstOperand(const Instruction& instruction) {
  const std::string& name = instruction.mnemonic;
  return instruction.flow == Flow::kNext && !instruction.operands.empty() &&
         name != "cmp" && name != "test" && name != "bt" && name != "push" &&
         name != "nop";
}

bool IsBasePlusConstant(const Operand& address) {
  return address.reg != kNoRegister && address.index == kNoRegister &&
         address.value != 0;
}

class Interpreter final : public SwitchInterpreter {
 public:
  using SwitchInterpreter::SwitchInterpreter;

 private:
  void SetFlags(const std::string& name, const std::vector<Operand>& operands) {
    const uint64_t mask = MaskOf(operands[0]);
    if (name == "cmp" || name == "sub") {
      Compare(Tested(operands[0]), Known(operands[1]), mask);
    } else if (name == "test" && operands[0] == operands[1]) {
      Compare(Tested(operands[0]), 0, mask);
    } else if (name == "bt") {
      // A set bit sets the carry, as "below" does.
      const Value bits = Known(operands[0]);
      const Value index = Tested(operands[1]);
      ForgetFlags();
      if (bits && index) Compare(0, (*bits >> (*index & 63)) & 1, mask);
    } else if (!name.starts_with("mov") && name != "lea" && name != "nop") {
      ForgetFlags();
    }
  }

  void Execute(const Instruction& instruction) override {
    if (instruction.mnemonic == kUnknownMnemonic) ForgetFlags();
    if (instruction.operands.empty()) return;
    SetFlags(instruction.mnemonic, instruction.operands);
    if (!WritesFirstOperand(instruction)) return;
    Value result = Result(instruction.mnemonic, instruction.operands);
    if (result) *result &= MaskOf(instruction.operands[0]);
    Write(instruction.operands[0], result);
  }

  Value Result(const std::string& name,
               const std::vector<Operand>& operands) const {
    const Operand& last = operands.back();
    if (name == "mov" || name == "movabs" || name == "movzx") {
      const Value source =
          has_branched() && last.is_register() ? Tested(last) : Known(last);
      if (!source || name != "movzx") return source;
      return *source & MaskOf(last);
    }
    if (!follows_arithmetic()) return std::nullopt;
    if (name == "lea") {
      if (!IsBasePlusConstant(last)) return std::nullopt;
      const Value base =
          Tested({.kind = Operand::Kind::kRegister, .reg = last.reg});
      return base ? Value(*base + last.value) : std::nullopt;
    }
    const Value source = Tested(operands[0]);
    const Value constant = operands.size() == 1 ? 1 : ConstantOf(last);
    if (!source || !constant) return std::nullopt;
    if (name == "add" || name == "inc") return *source + *constant;
    if (name == "sub" || name == "dec") return *source - *constant;
    if (name == "and") return *source & *constant;
    return std::nullopt;
  }

  std::optional<bool> Jumps(const Instruction& jump) const override {
    return Holds(jump.condition);
  }
};

// The address that lea left in `reg`.
std::optional<uint64_t> AddressIn(std::span<const Instruction> code, int reg) {
  code = UpToWriter(code, reg, WritesFirstOperand);
  if (code.empty() || code.back().mnemonic != "lea") return std::nullopt;
  const Operand& address = code.back().operands.back();
  if (address.reg != X86_64::kInstructionPointer ||
      !IsBasePlusConstant(address)) {
    return std::nullopt;
  }
  return code.back().address + code.back().size + address.value;
}

}  // namespace

bool X86_64::SwitchCanTake(std::span<const PathStep> path, int64_t value,
                           bool before_bias) const {
  return Interpreter(value, before_bias).CanTake(path);
}

// A table holds addresses, or in position-independent code offsets from itself.
std::vector<uint64_t> X86_64::JumpTable(std::span<const Instruction> code,
                                        const ByteReader& program) const {
  const Instruction& jump = code.back();
  if (!jump.memory.empty()) {
    const MemoryOperand& entry = jump.memory.front();
    if (!entry.base.empty() || entry.index.empty()) return {};
    return ReadJumpTable(
        {.address = static_cast<uint64_t>(entry.offset), .entry_bytes = 8},
        code, program);
  }
  if (jump.operands.empty()) return {};
  const auto to_sum =
      UpToWriter(code, jump.operands[0].reg, WritesFirstOperand);
  if (to_sum.empty() || to_sum.back().mnemonic != "add") return {};
  const Operand& anchor = to_sum.back().operands.back();
  const auto table =
      anchor.is_register() ? AddressIn(to_sum, anchor.reg) : std::nullopt;
  if (!table) return {};
  return ReadJumpTable({.address = *table,
                        .entry_bytes = 4,
                        .is_signed = true,
                        .anchor = *table},
                       to_sum, program);
}

}  // namespace rtshim::annotate
