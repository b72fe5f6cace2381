// The code of a switch statement: its tree of comparisons, and its jump table.

#include <absl/container/flat_hash_map.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <ranges>

#include "annotate/isa/aarch64.h"

namespace rtshim::annotate {
namespace {

using Operands = std::vector<std::string>;

Operands Split(const Instruction& instruction) {
  return absl::StrSplit(instruction.operands, absl::ByAnyChar(", []!"),
                        absl::SkipEmpty());
}

// The same for a register's 32-bit and 64-bit names.
std::string Number(const std::string& reg) { return reg.substr(1); }

uint64_t Mask(const std::string& reg) {
  return reg.starts_with('w') ? 0xffffffff : ~uint64_t{0};
}

// The constant at operand `at`, with the shift that may follow it.
std::optional<uint64_t> Constant(const Operands& operands, size_t at) {
  if (at >= operands.size() || !operands[at].starts_with('#')) {
    return std::nullopt;
  }
  const uint64_t value = std::strtoull(&operands[at][1], nullptr, 0);
  if (at + 2 >= operands.size()) return value;
  return value << (std::strtoull(&operands[at + 2][1], nullptr, 0) & 63);
}

bool WritesFirstOperand(const Instruction& instruction) {
  const std::string& name = instruction.mnemonic;
  return instruction.flow == Flow::kNext && !name.starts_with("st") &&
         !name.starts_with("cm") && !name.starts_with("ccm") && name != "tst" &&
         (instruction.operands.starts_with('w') ||
          instruction.operands.starts_with('x'));
}

// Follows one path with the switch's value in the register that is tested
// first. What it cannot work out stays unknown, and then both ways are open.
class SwitchRun {
 public:
  SwitchRun(uint64_t value, bool before_bias)
      : value_(value), before_bias_(before_bias) {}

  bool Allows(const PathStep& step) {
    const Instruction& instruction = *step.instruction;
    const Operands operands = Split(instruction);
    if (instruction.flow == Flow::kConditionalJump) {
      const std::optional<bool> jumps = Jumps(instruction.mnemonic, operands);
      branched_ = true;
      return !jumps || *jumps == step.jumped;
    }
    if (instruction.flow == Flow::kCall) registers_.clear();
    if (!operands.empty()) Execute(instruction, operands);
    return true;
  }

 private:
  struct Comparison {
    uint64_t left;
    uint64_t right;
    uint64_t mask;
  };

  // A register whose origin is unknown is taken to hold the value, if it is
  // read before the first branch or never written on the path.
  std::optional<uint64_t> Tested(const std::string& reg) const {
    const auto found = registers_.find(Number(reg));
    if (found == registers_.end()) return value_ & Mask(reg);
    if (!found->second) return std::nullopt;
    return *found->second & Mask(reg);
  }

  std::optional<uint64_t> Known(const Operands& operands, size_t at) const {
    if (auto constant = Constant(operands, at)) return constant;
    if (at + 1 != operands.size()) return std::nullopt;
    const auto found = registers_.find(Number(operands[at]));
    return found == registers_.end() ? std::nullopt : found->second;
  }

  void Execute(const Instruction& instruction, const Operands& operands) {
    const std::string& name = instruction.mnemonic;
    if (name == "cmp" || name == "cmn" || name == "subs") {
      const size_t at = name == "subs" ? 1 : 0;
      const auto left = Tested(operands[at]);
      const auto right = Known(operands, at + 1);
      const uint64_t mask = Mask(operands[at]);
      flags_.reset();
      if (left && right) {
        flags_ = {*left, (name == "cmn" ? -*right : *right) & mask, mask};
      }
    } else if (name == "tst" || name == "ands" || name == "adds" ||
               name.starts_with("ccm") || name.starts_with("fc")) {
      flags_.reset();
    }
    if (!WritesFirstOperand(instruction)) return;
    const std::optional<uint64_t> result = Result(name, operands);
    if (result || branched_) {
      registers_[Number(operands[0])] = result;
    } else {
      registers_.erase(Number(operands[0]));
    }
  }

  std::optional<uint64_t> Result(const std::string& name,
                                 const Operands& operands) const {
    if (name == "mov" || name == "movz" || name == "movn") {
      const auto source = Known(operands, 1);
      return source && name == "movn" ? ~*source : source;
    }
    const auto constant = Constant(operands, 2);
    if (!constant || (!branched_ && !before_bias_)) return std::nullopt;
    if (name == "orr" && operands[1].ends_with("zr")) return constant;
    const auto source = Tested(operands[1]);
    if (!source) return std::nullopt;
    if (name == "add") return *source + *constant;
    if (name == "sub" || name == "subs") return *source - *constant;
    if (name == "and") return *source & *constant;
    return std::nullopt;
  }

  std::optional<bool> Jumps(const std::string& name,
                            const Operands& operands) const {
    if (name.starts_with("b.")) return Holds(name.substr(2));
    std::optional<uint64_t> tested = Tested(operands[0]);
    if (!tested) return std::nullopt;
    if (name.starts_with("tb")) {
      *tested &= uint64_t{1}
                 << (std::strtoull(&operands[1][1], nullptr, 0) & 63);
    }
    return (*tested != 0) == name.ends_with("nz");
  }

  std::optional<bool> Holds(const std::string& condition) const {
    if (!flags_) return std::nullopt;
    auto [left, right, mask] = *flags_;
    if (condition.starts_with('g') || condition == "lt" || condition == "le") {
      const uint64_t sign = (mask >> 1) + 1;
      left ^= sign;
      right ^= sign;
    }
    if (condition == "eq") return left == right;
    if (condition == "ne") return left != right;
    if (condition == "hi" || condition == "gt") return left > right;
    if (condition == "hs" || condition == "ge") return left >= right;
    if (condition == "lo" || condition == "lt") return left < right;
    if (condition == "ls" || condition == "le") return left <= right;
    return std::nullopt;
  }

  uint64_t value_;
  bool before_bias_;
  bool branched_ = false;
  absl::flat_hash_map<std::string, std::optional<uint64_t>> registers_;
  std::optional<Comparison> flags_;
};

// The code before the last instruction that wrote `reg`, with that instruction.
std::span<const Instruction> UpToWriter(std::span<const Instruction> code,
                                        const std::string& reg) {
  for (code = code.first(code.size() - 1); !code.empty();
       code = code.first(code.size() - 1)) {
    if (WritesFirstOperand(code.back()) &&
        Number(Split(code.back())[0]) == Number(reg)) {
      break;
    }
  }
  return code;
}

// The address that adr, or adrp and add, left in `reg`.
std::optional<uint64_t> AddressIn(std::span<const Instruction> code,
                                  const std::string& reg) {
  code = UpToWriter(code, reg);
  if (code.empty()) return std::nullopt;
  const Operands operands = Split(code.back());
  if (code.back().mnemonic.starts_with("adr")) return Constant(operands, 1);
  const auto low = Constant(operands, 2);
  if (code.back().mnemonic != "add" || !low) return std::nullopt;
  const auto page = AddressIn(code, operands[1]);
  return page ? std::optional(*page + *low) : std::nullopt;
}

// How many entries the range check before a table lets through.
uint64_t TableLength(std::span<const Instruction> code) {
  constexpr size_t kWindow = 16;
  for (const Instruction& instruction :
       code | std::views::reverse | std::views::take(kWindow)) {
    if (instruction.mnemonic != "cmp") continue;
    const auto highest = Constant(Split(instruction), 1);
    return highest ? *highest + 1 : 0;
  }
  return 0;
}

}  // namespace

bool Aarch64::SwitchCanTake(std::span<const PathStep> path, int64_t value,
                            bool before_bias) const {
  SwitchRun run(value, before_bias);
  return std::ranges::all_of(
      path, [&](const PathStep& step) { return run.Allows(step); });
}

// Both compilers load an entry, add it to an anchor, and jump to the sum.
std::vector<uint64_t> Aarch64::JumpTable(std::span<const Instruction> code,
                                         const ByteReader& program) const {
  const Operands jump = Split(code.back());
  if (code.back().mnemonic != "br") return {};
  const auto to_sum = UpToWriter(code, jump[0]);
  if (to_sum.empty() || to_sum.back().mnemonic != "add") return {};
  const Operands sum = Split(to_sum.back());
  const auto anchor = AddressIn(to_sum, sum[1]);
  const auto to_load = UpToWriter(to_sum, sum[2]);
  if (!anchor || to_load.empty() || to_load.back().memory.empty()) return {};
  const MemoryOperand& entry = to_load.back().memory.front();
  if (entry.base.empty() || entry.bytes > 4) return {};
  const auto table = AddressIn(to_load, entry.base);
  if (!table) return {};

  const bool is_signed = to_load.back().mnemonic.starts_with("ldrs") ||
                         (sum.size() > 3 && sum[3].starts_with("sxt"));
  const uint64_t shift = Constant(sum, 4).value_or(0) & 63;
  const uint64_t sign = is_signed ? uint64_t{1} << ((entry.bytes * 8) - 1) : 0;
  const std::string_view bytes =
      program.Read(*table, TableLength(to_load) * entry.bytes);
  std::vector<uint64_t> destinations;
  for (size_t at = 0; at + entry.bytes <= bytes.size(); at += entry.bytes) {
    uint64_t offset = 0;
    std::memcpy(&offset, &bytes[at], entry.bytes);
    destinations.push_back(*anchor + (((offset ^ sign) - sign) << shift));
  }
  return destinations;
}

}  // namespace rtshim::annotate
