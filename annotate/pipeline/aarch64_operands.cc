#include <absl/strings/numbers.h>
#include <absl/strings/str_split.h>

#include <optional>

#include "annotate/pipeline/operands.h"
#include "annotate/pipeline/patterns.h"

namespace rtshim::annotate {
namespace {

constexpr int kStackPointer = 31;
constexpr int kZeroRegister = -1;

// "x3", "sp", "v2.4s[1]"; nothing for other words.
std::optional<int> RegisterOf(absl::string_view word) {
  if (word == "sp" || word == "wsp") return kStackPointer;
  if (word == "xzr" || word == "wzr") return kZeroRegister;
  int number = 0;
  if (!absl::SimpleAtoi(word.substr(1, word.find('.') - 1), &number) ||
      number < 0 || number > 31) {
    return std::nullopt;
  }
  if (word[0] == 'w' || word[0] == 'x') return number;
  if (absl::string_view("bhsdqv").find(word[0]) == absl::string_view::npos) {
    return std::nullopt;
  }
  return kFirstVectorRegister + number;
}

std::string_view WidthOf(absl::string_view word) {
  if (word[0] == 'w') return "w";
  if (word[0] == 'x' || word == "sp") return "x";
  if (word[0] == 'd') return "d";
  if (word[0] == 'q') return "q";
  if (word[0] != 'v') return "s";
  const absl::string_view shape = word.substr(word.find('.') + 1);
  return shape == "16b" || shape == "8h" || shape == "4s" || shape == "2d"
             ? "q"
             : "d";
}

// The registers outside the brackets, in order.
struct Values {
  std::vector<Operands::Read> registers;
  size_t listed = 0;  // In braces, at the start.
  bool into_lane = false;
};

Values Parse(absl::string_view text, Operands& operands) {
  static const Patterns shifts("lsl lsr asr ror ?xt?");
  Values values;
  bool in_address = false;
  int base = kZeroRegister;
  for (absl::string_view word :
       absl::StrSplit(text, absl::ByAnyChar(", {"), absl::SkipEmpty())) {
    const bool opens = word[0] == '[';
    in_address |= opens;
    const bool has_lane = !opens && word.find('[') != absl::string_view::npos;
    const bool ends_list = word.find('}') != absl::string_view::npos;
    word.remove_prefix(opens ? 1 : 0);
    word = word.substr(0, word.find_first_of("[]}"));
    const std::optional<int> reg =
        word.empty() ? std::nullopt : RegisterOf(word);
    if (in_address) {
      if (reg) operands.reads.push_back({*reg, Role::kAddress});
      if (reg && opens) base = *reg;
    } else if (reg) {
      if (values.registers.empty()) operands.traits.push_back(WidthOf(word));
      if (*reg >= kFirstVectorRegister) operands.traits.emplace_back("vector");
      if (word[0] == 'v' && word.back() == 'd')
        operands.traits.emplace_back("lanes64");
      values.registers.push_back({*reg, Role::kPlain});
      if (ends_list && text[0] == '{') values.listed = values.registers.size();
      values.into_lane |=
          has_lane && (values.registers.size() == 1 || ends_list);
    } else if (!word.empty() && word[0] == '#') {
      operands.traits.emplace_back("immediate");
    } else if (!values.registers.empty() && shifts.Match(std::string(word))) {
      values.registers.back().role = Role::kShifted;
    }
  }
  const size_t close = text.rfind(']');
  if (in_address && close + 1 < text.size()) operands.pointers.push_back(base);
  return values;
}

size_t ResultCount(const Instruction& instruction, const Values& values) {
  static const Patterns none(
      "cmp cmn tst ccmp ccmn fcmp* fccmp* prf* msr dc ic");
  static const Patterns exclusive_stores("stx* stlx*");
  static const Patterns pairs("ldp ldpsw ldnp ldxp ldaxp");
  const std::string& mnemonic = instruction.mnemonic;
  if (instruction.flow != Flow::kNext || none.Match(mnemonic)) return 0;
  if (mnemonic.starts_with("st"))
    return exclusive_stores.Match(mnemonic) ? 1 : 0;
  return pairs.Match(mnemonic) ? 2 : std::max<size_t>(values.listed, 1);
}

}  // namespace

Operands Aarch64Operands(const Instruction& instruction) {
  static const Patterns writes_flags(
      "cmp cmn tst ccmp ccmn fcmp* fccmp* adds subs ands bics negs adcs sbcs");
  static const Patterns reads_flags(
      "b.* cs* cinc cinv cneg ccm? adc* sbc* fcsel fccmp*");
  static const Patterns keeps_result(
      "movk bf* bsl bit bif sli sri tbx *xtn2 *shrn2");
  static const Patterns adds_to_result("ml[as] ?ml[as]* ?sra ?aba* ?adalp");
  static const Patterns adds_to_last("*madd* *msub*");
  constexpr std::string_view kLists[] = {"", "list1", "list2", "list3",
                                         "list4"};

  const std::string& mnemonic = instruction.mnemonic;
  const bool branches = instruction.flow != Flow::kNext;
  Operands operands;
  Values values = Parse(instruction.operands, operands);
  if (values.listed > 0)
    operands.traits.push_back(kLists[std::min<size_t>(values.listed, 4)]);
  if (values.registers.size() == 4 && adds_to_last.Match(mnemonic)) {
    values.registers.back().role = Role::kAccumulator;
  }
  const size_t results = ResultCount(instruction, values);
  for (size_t i = 0; i < values.registers.size(); ++i) {
    Operands::Read value = values.registers[i];
    if (i < results) {
      operands.results.push_back(value.reg);
      const bool accumulates = adds_to_result.Match(mnemonic);
      if (!accumulates && !values.into_lane && !keeps_result.Match(mnemonic))
        continue;
      value.role = accumulates ? Role::kAccumulator : Role::kPlain;
    } else if (!instruction.memory.empty()) {
      value.role = Role::kStored;
    } else if (branches) {
      value.role = Role::kCondition;
    }
    operands.reads.push_back(value);
  }
  if (writes_flags.Match(mnemonic)) operands.results.push_back(kFlagsRegister);
  if (reads_flags.Match(mnemonic)) {
    operands.reads.push_back(
        {kFlagsRegister, branches ? Role::kCondition : Role::kPlain});
  }
  std::erase(operands.results, kZeroRegister);
  std::erase(operands.pointers, kZeroRegister);
  std::erase_if(operands.reads,
                [](auto read) { return read.reg == kZeroRegister; });
  return operands;
}

}  // namespace rtshim::annotate
