// The code that clang and GCC make of a switch statement.

#include <algorithm>

#include "annotate/isa/aarch64/aarch64.h"
#include "annotate/isa/switch_code.h"

namespace rtshim::annotate {
namespace {

// Only the general registers and the zero register are followed.
bool WritesFirstOperand(const Instruction& instruction) {
  const std::string& name = instruction.mnemonic;
  if (instruction.flow != Flow::kNext || instruction.operands.empty() ||
      name.starts_with("st") || name.starts_with("cm") ||
      name.starts_with("ccm") || name == "tst") {
    return false;
  }
  const Operand& first = instruction.operands[0];
  return first.is_register() && (first.reg < Aarch64::kStackPointer ||
                                 first.reg == Aarch64::kZeroRegister);
}

class Interpreter final : public SwitchInterpreter {
 public:
  using SwitchInterpreter::SwitchInterpreter;

 private:
  Value TestedBits(const Operand& operand) const {
    const Value value = Tested(operand);
    return value ? Value(*value & MaskOf(operand)) : std::nullopt;
  }

  // A register's shift or extension is not worked out.
  Value KnownPlain(const Operand& operand) const {
    const bool is_modified =
        operand.is_register() && operand.modifier != Operand::Modifier::kNone;
    return is_modified ? std::nullopt : Known(operand);
  }

  void Execute(const Instruction& instruction) override {
    const std::string& name = instruction.mnemonic;
    const std::vector<Operand>& operands = instruction.operands;
    if (name == "cmp" || name == "cmn" || name == "subs") {
      const Operand& left = operands[name == "subs" ? 1 : 0];
      Value right = KnownPlain(operands.back());
      if (right && name == "cmn") right = -*right;
      Compare(Tested(left), right, MaskOf(left));
    } else if (name == "tst" || name == "ands" || name == "adds" ||
               name.starts_with("ccm") || name.starts_with("fc")) {
      ForgetFlags();
    }
    if (WritesFirstOperand(instruction)) {
      Write(operands[0], Result(name, operands));
    }
  }

  Value Result(const std::string& name,
               const std::vector<Operand>& operands) const {
    if (name == "mov" || name == "movz" || name == "movn") {
      const Value source = KnownPlain(operands.back());
      return source && name == "movn" ? ~*source : source;
    }
    if (operands.size() != 3 || !follows_arithmetic()) return std::nullopt;
    const Value constant = ConstantOf(operands[2]);
    if (name == "orr" && operands[1].reg == Aarch64::kZeroRegister) {
      return constant;
    }
    const Value source = TestedBits(operands[1]);
    if (!source || !constant) return std::nullopt;
    if (name == "add") return *source + *constant;
    if (name == "sub" || name == "subs") return *source - *constant;
    if (name == "and") return *source & *constant;
    return std::nullopt;
  }

  std::optional<bool> Jumps(const Instruction& jump) const override {
    if (!jump.operands[0].is_register()) return Holds(jump.condition);
    Value tested = TestedBits(jump.operands[0]);
    if (!tested) return std::nullopt;
    if (jump.mnemonic.starts_with("tb")) {
      *tested &= uint64_t{1} << (jump.operands[1].value & 63);
    }
    return (*tested != 0) == jump.mnemonic.ends_with("nz");
  }
};

// The address that adr, or adrp and add, left in `reg`.
std::optional<uint64_t> AddressIn(std::span<const Instruction> code, int reg) {
  code = UpToWriter(code, reg, WritesFirstOperand);
  if (code.empty()) return std::nullopt;
  const Instruction& writer = code.back();
  const std::optional<uint64_t> constant = ConstantOf(writer.operands.back());
  if (writer.mnemonic.starts_with("adr")) return constant;
  if (writer.mnemonic != "add" || !constant) return std::nullopt;
  const auto page = AddressIn(code, writer.operands[1].reg);
  return page ? std::optional(*page + *constant) : std::nullopt;
}

}  // namespace

bool Aarch64::SwitchCanTake(std::span<const PathStep> path, int64_t value,
                            bool before_bias) const {
  return Interpreter(value, before_bias).CanTake(path);
}

// Both compilers load an entry, add it to an anchor, and jump to the sum.
std::vector<uint64_t> Aarch64::JumpTable(std::span<const Instruction> code,
                                         const ByteReader& program) const {
  if (code.back().mnemonic != "br") return {};
  const auto to_sum =
      UpToWriter(code, code.back().operands[0].reg, WritesFirstOperand);
  if (to_sum.empty() || to_sum.back().mnemonic != "add") return {};
  const Operand& offset = to_sum.back().operands.back();
  const auto anchor = AddressIn(to_sum, to_sum.back().operands[1].reg);
  const auto to_load = UpToWriter(to_sum, offset.reg, WritesFirstOperand);
  if (!anchor || to_load.empty() || to_load.back().memory.empty()) return {};
  const Instruction& load = to_load.back();
  const auto entry = std::ranges::find_if(load.operands, &Operand::is_memory);
  const int entry_bytes = load.memory.front().bytes;
  if (entry == load.operands.end() || entry_bytes > 4) return {};
  const auto table = AddressIn(to_load, entry->reg);
  if (!table) return {};
  return ReadJumpTable(
      {.address = *table,
       .entry_bytes = entry_bytes,
       .is_signed = load.mnemonic.starts_with("ldrs") ||
                    offset.modifier == Operand::Modifier::kSignExtend,
       .shift = offset.shift,
       .anchor = *anchor},
      to_load, program);
}

}  // namespace rtshim::annotate
