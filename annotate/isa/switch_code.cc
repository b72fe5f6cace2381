#include "annotate/isa/switch_code.h"

#include <cstring>
#include <ranges>

namespace rtshim::annotate {
namespace {

// The same for every width of a register.
Operand LocationOf(const Operand& operand) {
  if (!operand.is_register()) return operand;
  return {.kind = operand.kind, .reg = operand.reg, .shift = operand.shift};
}

uint64_t TableLength(std::span<const Instruction> code) {
  constexpr size_t kWindow = 16;
  for (const Instruction& instruction :
       code | std::views::reverse | std::views::take(kWindow)) {
    if (instruction.mnemonic != "cmp") continue;
    const auto highest = ConstantOf(instruction.operands.back());
    return highest ? *highest + 1 : 0;
  }
  return 0;
}

}  // namespace

uint64_t MaskOf(const Operand& operand) {
  return operand.bytes > 0 && operand.bytes < 8
             ? (uint64_t{1} << (8 * operand.bytes)) - 1
             : ~uint64_t{0};
}

std::optional<uint64_t> ConstantOf(const Operand& operand) {
  if (!operand.is_immediate()) return std::nullopt;
  return static_cast<uint64_t>(operand.value) << (operand.shift & 63);
}

bool SwitchInterpreter::CanTake(std::span<const PathStep> path) {
  for (const auto& [instruction, jumped] : path) {
    if (instruction->flow == Flow::kConditionalJump) {
      if (Jumps(*instruction) == !jumped) return false;
      has_branched_ = true;
      continue;
    }
    if (instruction->flow == Flow::kCall) registers_.clear();
    Execute(*instruction);
  }
  return true;
}

SwitchInterpreter::Value SwitchInterpreter::Tested(
    const Operand& operand) const {
  const auto found = registers_.find(LocationOf(operand));
  return found == registers_.end() ? value_ : found->second;
}

SwitchInterpreter::Value SwitchInterpreter::Known(
    const Operand& operand) const {
  if (operand.is_immediate()) return ConstantOf(operand);
  const auto found = registers_.find(LocationOf(operand));
  return found == registers_.end() ? std::nullopt : found->second;
}

void SwitchInterpreter::Write(const Operand& operand, Value result) {
  if (result || has_branched_) {
    registers_[LocationOf(operand)] = result;
  } else {
    registers_.erase(LocationOf(operand));
  }
}

void SwitchInterpreter::Compare(Value left, Value right, uint64_t mask) {
  flags_.reset();
  if (left && right) flags_ = {*left & mask, *right & mask, mask};
}

std::optional<bool> SwitchInterpreter::Holds(Condition condition) const {
  if (!flags_) return std::nullopt;
  const auto [left, right, mask] = *flags_;
  const uint64_t sign = (mask >> 1) + 1;
  switch (condition) {
    case Condition::kEqual:
      return left == right;
    case Condition::kNotEqual:
      return left != right;
    case Condition::kAbove:
      return left > right;
    case Condition::kAboveOrEqual:
      return left >= right;
    case Condition::kBelow:
      return left < right;
    case Condition::kBelowOrEqual:
      return left <= right;
    case Condition::kGreater:
      return (left ^ sign) > (right ^ sign);
    case Condition::kGreaterOrEqual:
      return (left ^ sign) >= (right ^ sign);
    case Condition::kLess:
      return (left ^ sign) < (right ^ sign);
    case Condition::kLessOrEqual:
      return (left ^ sign) <= (right ^ sign);
    case Condition::kNegative:
      return ((left - right) & sign) != 0;
    case Condition::kNotNegative:
      return ((left - right) & sign) == 0;
    case Condition::kOther:
      break;
  }
  return std::nullopt;
}

std::span<const Instruction> UpToWriter(
    std::span<const Instruction> code, int reg,
    bool (*writes_first_operand)(const Instruction&)) {
  for (size_t size = code.size(); size > 1; --size) {
    const Instruction& instruction = code[size - 2];
    if (writes_first_operand(instruction) &&
        instruction.operands[0].is_register() &&
        instruction.operands[0].reg == reg) {
      return code.first(size - 1);
    }
  }
  return {};
}

std::vector<uint64_t> ReadJumpTable(const JumpTableLayout& table,
                                    std::span<const Instruction> code,
                                    const ByteReader& program) {
  const size_t size = table.entry_bytes;
  const uint64_t sign = table.is_signed ? uint64_t{1} << ((size * 8) - 1) : 0;
  const std::string_view bytes =
      program.Read(table.address, TableLength(code) * size);
  std::vector<uint64_t> destinations;
  for (size_t at = 0; at + size <= bytes.size(); at += size) {
    uint64_t entry = 0;
    std::memcpy(&entry, &bytes[at], size);
    destinations.push_back(table.anchor +
                           (((entry ^ sign) - sign) << table.shift));
  }
  return destinations;
}

}  // namespace rtshim::annotate
