#include <algorithm>

#include "annotate/isa/aarch64/aarch64.h"
#include "annotate/isa/patterns.h"

namespace rtshim::annotate {
namespace {

std::string_view WidthOf(const Operand& reg) {
  if (!IsVector(reg.reg)) return reg.bytes == 4 ? "w" : "x";
  if (reg.bytes == 16) return "q";
  return reg.bytes == 8 || reg.lane_bytes != 0 ? "d" : "s";
}

// The registers before the address, in order.
struct DataRegisters {
  std::vector<Dependences::Read> registers;
  size_t listed = 0;
  bool first_is_one_lane = false;
};

void AddRegister(const Operand& operand, DataRegisters& data,
                 std::vector<std::string_view>& traits) {
  if (data.registers.empty()) {
    traits.push_back(WidthOf(operand));
    data.first_is_one_lane = operand.is_one_lane;
  }
  if (IsVector(operand.reg)) traits.emplace_back("vector");
  if (operand.lane_bytes == 8) traits.emplace_back("lanes64");
  if (operand.is_listed) ++data.listed;
  data.registers.push_back({operand.reg, Role::kPlain});
}

// Notes the traits and the address in `dependences`, and returns the rest.
DataRegisters SortOperands(const Instruction& instruction,
                           Dependences& dependences) {
  constexpr std::string_view kLists[] = {"list1", "list2", "list3", "list4"};
  DataRegisters data;
  bool is_past_address = false;
  for (const Operand& operand : instruction.operands) {
    if (operand.is_memory() || is_past_address) {
      is_past_address = true;
      dependences.AddRead(operand.reg, Role::kAddress);
      dependences.AddRead(operand.index, Role::kAddress);
      if (operand.updates_base && IsTimed(operand.reg)) {
        dependences.updated_bases.push_back(operand.reg);
      }
      continue;
    }
    if (operand.is_register()) AddRegister(operand, data, dependences.traits);
    if (operand.is_immediate()) dependences.traits.emplace_back("immediate");
    // An immediate's shift, too, counts for the register before it.
    if (operand.modifier != Operand::Modifier::kNone &&
        !data.registers.empty()) {
      data.registers.back().role = Role::kShifted;
    }
  }
  if (data.listed > 0) {
    dependences.traits.push_back(kLists[std::min<size_t>(data.listed, 4) - 1]);
  }
  return data;
}

// Which of the data registers are results.
struct Results {
  size_t first = 0;
  size_t count = 0;
};

Results ResultsOf(const Instruction& instruction, const DataRegisters& data) {
  static const Patterns none(
      "cmp cmn tst ccmp ccmn fcmp* fccmp* prf* msr dc ic");
  static const Patterns exclusive_stores("stx* stlx*");
  static const Patterns pairs("ldp ldpsw ldnp ldxp ldaxp casp*");
  const std::string& mnemonic = instruction.mnemonic;
  if (instruction.flow != Flow::kNext || none.Match(mnemonic)) return {};
  if (mnemonic.starts_with("st")) {
    return {.count = exclusive_stores.Match(mnemonic) ? 1U : 0U};
  }
  // An atomic such as ldadd or swp names its operand first, then the old value.
  if (!instruction.memory.empty() && instruction.memory[0].writes &&
      !mnemonic.starts_with("cas")) {
    return {.first = 1, .count = 1};
  }
  return {.count =
              pairs.Match(mnemonic) ? 2 : std::max<size_t>(data.listed, 1)};
}

}  // namespace

Dependences Aarch64::DependencesOf(const Instruction& instruction) const {
  static const Patterns writes_flags(
      "cmp cmn tst ccmp ccmn fcmp* fccmp* adds subs ands bics negs adcs sbcs");
  static const Patterns reads_flags(
      "b.* bc.* cs[ein]* cinc cinv cneg ccm? adc* sbc* fcsel fccmp*");
  static const Patterns keeps_result(
      "movk bf* bsl bit bif sli sri tbx *xtn2 *shrn2 cas*");
  static const Patterns adds_to_result("ml[as] ?ml[as]* ?sra ?aba* ?adalp");
  static const Patterns adds_to_last("*madd* *msub*");

  const std::string& mnemonic = instruction.mnemonic;
  const bool branches = instruction.flow != Flow::kNext;
  Dependences dependences;
  DataRegisters data = SortOperands(instruction, dependences);
  if (data.registers.size() == 4 && adds_to_last.Match(mnemonic)) {
    data.registers.back().role = Role::kAccumulator;
  }
  const Results results = ResultsOf(instruction, data);
  for (size_t i = 0; i < data.registers.size(); ++i) {
    auto [reg, role] = data.registers[i];
    if (i >= results.first && i < results.first + results.count) {
      dependences.AddResult(reg);
      const bool accumulates = adds_to_result.Match(mnemonic);
      if (!accumulates && !data.first_is_one_lane &&
          !keeps_result.Match(mnemonic)) {
        continue;
      }
      role = accumulates ? Role::kAccumulator : Role::kPlain;
    } else if (!instruction.memory.empty()) {
      role = Role::kStored;
    } else if (branches) {
      role = Role::kCondition;
    }
    dependences.AddRead(reg, role);
  }
  if (writes_flags.Match(mnemonic)) dependences.AddResult(kFlagsRegister);
  if (reads_flags.Match(mnemonic)) {
    dependences.AddRead(kFlagsRegister,
                        branches ? Role::kCondition : Role::kPlain);
  }
  return dependences;
}

}  // namespace rtshim::annotate
