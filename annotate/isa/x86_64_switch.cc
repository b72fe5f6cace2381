// The code of a switch statement: its tree of comparisons, and its jump table.

#include <absl/container/flat_hash_map.h>
#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <ranges>

#include "annotate/isa/x86_64.h"

namespace rtshim::annotate {
namespace {

using Operands = std::vector<std::string>;

Operands Split(const Instruction& instruction) {
  return absl::StrSplit(instruction.operands, ", ", absl::SkipEmpty());
}

struct Register {
  std::string name;  // The same for every width.
  uint64_t mask;
};

// An operand in memory is a register of its own.
Register RegisterOf(std::string text) {
  const auto bits = [&](int width) {
    return Register{text, ~uint64_t{0} >> (64 - width)};
  };
  if (text.find('[') != std::string::npos) {
    if (text.starts_with("byte")) return bits(8);
    if (text.starts_with("word")) return bits(16);
    return bits(text.starts_with("dword") ? 32 : 64);
  }
  if (text.size() < 2) return bits(64);
  const char last = text.back();
  if (absl::ascii_isdigit(text[1])) {
    if (absl::ascii_isdigit(last)) return bits(64);
    text.pop_back();
    return bits(last == 'b' ? 8 : (last == 'w' ? 16 : 32));
  }
  int width = last == 'l' ? 8 : 16;
  if (text[0] == 'r' || text[0] == 'e') {
    width = text[0] == 'r' ? 64 : 32;
    text.erase(0, 1);
  }
  if (last == 'l' || last == 'x') text.pop_back();
  return bits(width);
}

std::optional<uint64_t> Constant(const std::string& text) {
  if (!absl::ascii_isdigit(text[0]) && text[0] != '-') return std::nullopt;
  return std::strtoull(text.c_str(), nullptr, 0);
}

// The sum that lea computes, if it is of one register and a constant.
std::optional<std::pair<std::string, uint64_t>> RegisterPlus(
    const std::string& address) {
  const Operands parts =
      absl::StrSplit(address, absl::ByAnyChar("[] "), absl::SkipEmpty());
  if (parts.size() != 3 || !Constant(parts[2])) return std::nullopt;
  return {{parts[0], *Constant(parts[2]) * (parts[1] == "-" ? -1 : 1)}};
}

bool WritesFirstOperand(const Instruction& instruction) {
  const std::string& name = instruction.mnemonic;
  return instruction.flow == Flow::kNext && !instruction.operands.empty() &&
         name != "cmp" && name != "test" && name != "bt" && name != "push" &&
         name != "nop";
}

// Follows one path with the switch's value in the register that is tested
// first. What it cannot work out stays unknown, and then both ways are open.
class SwitchRun {
 public:
  SwitchRun(uint64_t value, bool before_bias)
      : value_(value), before_bias_(before_bias) {}

  bool Allows(const PathStep& step) {
    const Instruction& instruction = *step.instruction;
    if (instruction.flow == Flow::kConditionalJump) {
      const std::optional<bool> jumps = Holds(instruction.mnemonic.substr(1));
      branched_ = true;
      return !jumps || *jumps == step.jumped;
    }
    if (instruction.flow == Flow::kCall) registers_.clear();
    if (!instruction.operands.empty()) Execute(instruction);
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
  std::optional<uint64_t> Tested(const std::string& operand) const {
    const auto found = registers_.find(RegisterOf(operand).name);
    return found == registers_.end() ? value_ : found->second;
  }

  std::optional<uint64_t> Known(const std::string& operand) const {
    if (auto constant = Constant(operand)) return constant;
    const auto found = registers_.find(RegisterOf(operand).name);
    return found == registers_.end() ? std::nullopt : found->second;
  }

  void Compare(std::optional<uint64_t> left, std::optional<uint64_t> right,
               uint64_t mask) {
    flags_.reset();
    if (left && right) flags_ = {*left & mask, *right & mask, mask};
  }

  void SetFlags(const std::string& name, const Operands& operands) {
    const uint64_t mask = RegisterOf(operands[0]).mask;
    if (name == "cmp" || name == "sub") {
      Compare(Tested(operands[0]), Known(operands[1]), mask);
    } else if (name == "test" && operands[0] == operands[1]) {
      Compare(Tested(operands[0]), 0, mask);
    } else if (name == "bt") {
      // A set bit sets the carry, as "below" does.
      const auto bits = Known(operands[0]);
      const auto index = Tested(operands[1]);
      flags_.reset();
      if (bits && index) Compare(0, (*bits >> (*index & 63)) & 1, mask);
    } else if (!name.starts_with("mov") && name != "lea" && name != "nop") {
      flags_.reset();
    }
  }

  void Execute(const Instruction& instruction) {
    const Operands operands = Split(instruction);
    SetFlags(instruction.mnemonic, operands);
    if (!WritesFirstOperand(instruction)) return;
    const auto [name, mask] = RegisterOf(operands[0]);
    if (const auto result = Result(instruction.mnemonic, operands)) {
      registers_[name] = *result & mask;
    } else if (branched_) {
      registers_[name] = std::nullopt;
    } else {
      registers_.erase(name);
    }
  }

  std::optional<uint64_t> Result(const std::string& name,
                                 const Operands& operands) const {
    const std::string& last = operands.back();
    if (name == "mov" || name == "movabs" || name == "movzx") {
      const auto source =
          branched_ && !Constant(last) && last.find('[') == std::string::npos
              ? Tested(last)
              : Known(last);
      if (!source || name != "movzx") return source;
      return *source & RegisterOf(last).mask;
    }
    if (!branched_ && !before_bias_) return std::nullopt;
    if (name == "lea") {
      const auto sum = RegisterPlus(last);
      const auto base = sum ? Tested(sum->first) : std::nullopt;
      return base ? std::optional(*base + sum->second) : std::nullopt;
    }
    const auto source = Tested(operands[0]);
    const auto constant = operands.size() == 1 ? 1 : Constant(last);
    if (!source || !constant) return std::nullopt;
    if (name == "add" || name == "inc") return *source + *constant;
    if (name == "sub" || name == "dec") return *source - *constant;
    if (name == "and") return *source & *constant;
    return std::nullopt;
  }

  std::optional<bool> Holds(const std::string& condition) const {
    if (!flags_) return std::nullopt;
    auto [left, right, mask] = *flags_;
    const uint64_t sign = (mask >> 1) + 1;
    if (condition == "s") return ((left - right) & sign) != 0;
    if (condition == "ns") return ((left - right) & sign) == 0;
    if (condition.starts_with('g') || condition.starts_with('l')) {
      left ^= sign;
      right ^= sign;
    }
    if (condition == "e") return left == right;
    if (condition == "ne") return left != right;
    if (condition == "a" || condition == "g") return left > right;
    if (condition == "ae" || condition == "ge") return left >= right;
    if (condition == "b" || condition == "l") return left < right;
    if (condition == "be" || condition == "le") return left <= right;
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
        RegisterOf(Split(code.back())[0]).name == RegisterOf(reg).name) {
      break;
    }
  }
  return code;
}

// The address that lea left in `reg`.
std::optional<uint64_t> AddressIn(std::span<const Instruction> code,
                                  const std::string& reg) {
  code = UpToWriter(code, reg);
  if (code.empty() || code.back().mnemonic != "lea") return std::nullopt;
  const auto sum = RegisterPlus(Split(code.back()).back());
  if (!sum || sum->first != "rip") return std::nullopt;
  return code.back().address + code.back().size + sum->second;
}

// How many entries the range check before a table lets through.
uint64_t TableLength(std::span<const Instruction> code) {
  constexpr size_t kWindow = 16;
  for (const Instruction& instruction :
       code | std::views::reverse | std::views::take(kWindow)) {
    if (instruction.mnemonic != "cmp") continue;
    const auto highest = Constant(Split(instruction).back());
    return highest ? *highest + 1 : 0;
  }
  return 0;
}

template <typename Entry>
std::vector<uint64_t> ReadTable(std::span<const Instruction> code,
                                const ByteReader& program, uint64_t table,
                                uint64_t anchor) {
  const std::string_view bytes =
      program.Read(table, TableLength(code) * sizeof(Entry));
  std::vector<uint64_t> destinations;
  for (size_t at = 0; at + sizeof(Entry) <= bytes.size(); at += sizeof(Entry)) {
    Entry entry = 0;
    std::memcpy(&entry, &bytes[at], sizeof(entry));
    destinations.push_back(anchor + entry);
  }
  return destinations;
}

}  // namespace

bool X86_64::SwitchCanTake(std::span<const PathStep> path, int64_t value,
                           bool before_bias) const {
  SwitchRun run(value, before_bias);
  return std::ranges::all_of(
      path, [&](const PathStep& step) { return run.Allows(step); });
}

// A table holds addresses, or in position-independent code offsets from itself.
std::vector<uint64_t> X86_64::JumpTable(std::span<const Instruction> code,
                                        const ByteReader& program) const {
  if (!code.back().memory.empty()) {
    const MemoryOperand& entry = code.back().memory.front();
    if (!entry.base.empty() || entry.index.empty()) return {};
    return ReadTable<int64_t>(code, program, entry.offset, 0);
  }
  const auto to_sum = UpToWriter(code, code.back().operands);
  if (to_sum.empty() || to_sum.back().mnemonic != "add") return {};
  const auto table = AddressIn(to_sum, Split(to_sum.back()).back());
  if (!table) return {};
  return ReadTable<int32_t>(to_sum, program, *table, *table);
}

}  // namespace rtshim::annotate
