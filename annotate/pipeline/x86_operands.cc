#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include <array>
#include <optional>

#include "annotate/pipeline/operands.h"
#include "annotate/pipeline/patterns.h"

namespace rtshim::annotate {
namespace {

constexpr int kRax = 0;
constexpr int kRdx = 2;

std::optional<int> RegisterOf(const std::string& word) {
  static const std::array named = {
      Patterns("?ax ax a[lh]"), Patterns("?cx cx c[lh]"),
      Patterns("?dx dx d[lh]"), Patterns("?bx bx b[lh]"),
      Patterns("?sp sp spl"),   Patterns("?bp bp bpl"),
      Patterns("?si si sil"),   Patterns("?di di dil")};
  if (word.size() < 2) return std::nullopt;
  int number = 0;
  if (word.substr(1, 2) == "mm" && absl::SimpleAtoi(word.substr(3), &number)) {
    return kFirstVectorRegister + (number % 32);
  }
  if (word[0] == 'r' && absl::ascii_isdigit(word[1]))
    return std::stoi(word.substr(1)) % 16;
  for (int i = 0; i < std::ssize(named); ++i) {
    if (named[i].Match(word)) return i;
  }
  return std::nullopt;
}

// One for each operand: its register, or nothing if it is of another kind.
std::vector<std::optional<int>> Parse(const Instruction& instruction,
                                      Operands& operands) {
  std::vector<std::optional<int>> values;
  for (const absl::string_view part :
       absl::StrSplit(instruction.operands, ", ", absl::SkipEmpty())) {
    const std::string word(part);
    const size_t open = word.find('[');
    values.push_back(open == std::string::npos ? RegisterOf(word)
                                               : std::nullopt);
    if (values.back() >= kFirstVectorRegister) {
      operands.traits.emplace_back("vector");
    } else if (values.back() ? word[0] == 'r' &&
                                   word.find_last_of("dwb") != word.size() - 1
                             : word.starts_with("qword")) {
      operands.traits.emplace_back("r64");
    }
    if (open == std::string::npos) {
      if (!values.back()) operands.traits.emplace_back("immediate");
      continue;
    }
    operands.traits.emplace_back("memory");
    for (const absl::string_view term :
         absl::StrSplit(part.substr(open), absl::ByAnyChar("[] *"))) {
      if (const auto reg = RegisterOf(std::string(term))) {
        operands.reads.push_back({*reg, Role::kAddress});
      }
    }
  }
  return values;
}

}  // namespace

Operands X86Operands(const Instruction& instruction) {
  static const Patterns no_result("cmp test bt *comis? push j* call");
  static const Patterns overwrites(
      "mov* lea pop set* cvt* sqrt* pshuf[dlh]* pmov* pextr* bs[fr]");
  static const Patterns clears("xor sub pxor xorp?");
  static const Patterns writes_flags(
      "add sub adc sbb and or xor cmp test inc dec neg s[ah][lr] ro[lr] bt* "
      "*mul "
      "*comis? bs[fr] xadd cmpxchg");
  static const Patterns reads_flags("cmov* set* adc sbb");
  static const Patterns uses_rax_and_rdx("mul imul div idiv cdq cqo");

  const std::string& mnemonic = instruction.mnemonic;
  Operands operands;
  if (mnemonic.starts_with("nop")) return operands;
  std::vector<std::optional<int>> values = Parse(instruction, operands);
  const bool is_wide = values.size() < 2 && uses_rax_and_rdx.Match(mnemonic);
  if (is_wide) {
    operands.reads.push_back({kRax, Role::kPlain});
    operands.results = {kRax, kRdx};
  } else if (!values.empty() && values[0] && !no_result.Match(mnemonic)) {
    operands.results.push_back(*values[0]);
    if (values.size() == 2 && values[0] == values[1] &&
        clears.Match(mnemonic)) {
      values.clear();
    } else if (overwrites.Match(mnemonic) ||
               (mnemonic == "imul" && values.size() == 3)) {
      values[0].reset();
    }
  }
  for (const std::optional<int>& reg : values) {
    if (reg) operands.reads.push_back({*reg, Role::kPlain});
  }
  if (writes_flags.Match(mnemonic)) operands.results.push_back(kFlagsRegister);
  if (instruction.flow == Flow::kConditionalJump) {
    operands.reads.push_back({kFlagsRegister, Role::kCondition});
  } else if (reads_flags.Match(mnemonic)) {
    operands.reads.push_back({kFlagsRegister, Role::kPlain});
  }
  return operands;
}

}  // namespace rtshim::annotate
