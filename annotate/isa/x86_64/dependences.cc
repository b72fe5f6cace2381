#include "annotate/isa/patterns.h"
#include "annotate/isa/x86_64/x86_64.h"

namespace rtshim::annotate {
namespace {

constexpr int kRax = 0;
constexpr int kRdx = 2;

// Notes the traits and the addresses in `dependences`. Returns each operand's
// register, or kNoRegister if it is no timed register.
std::vector<int> SortOperands(const Instruction& instruction,
                              Dependences& dependences) {
  std::vector<int> registers;
  for (const Operand& operand : instruction.operands) {
    const bool is_timed = operand.is_register() && IsTimed(operand.reg);
    registers.push_back(is_timed ? operand.reg : kNoRegister);
    if (IsVector(registers.back())) {
      dependences.traits.emplace_back("vector");
    } else if (operand.bytes == 8 && (is_timed || operand.is_memory())) {
      dependences.traits.emplace_back("r64");
    }
    if (operand.is_immediate()) dependences.traits.emplace_back("immediate");
    if (operand.is_memory()) {
      dependences.traits.emplace_back("memory");
      dependences.AddRead(operand.reg, Role::kAddress);
      dependences.AddRead(operand.index, Role::kAddress);
    }
  }
  return registers;
}

}  // namespace

Dependences X86_64::DependencesOf(const Instruction& instruction) const {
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
  Dependences dependences;
  if (mnemonic.starts_with("nop")) return dependences;
  std::vector<int> registers = SortOperands(instruction, dependences);
  if (registers.size() < 2 && uses_rax_and_rdx.Match(mnemonic)) {
    dependences.AddRead(kRax, Role::kPlain);
    dependences.results = {kRax, kRdx};
  } else if (!registers.empty() && !no_result.Match(mnemonic)) {
    dependences.AddResult(registers[0]);
    if (registers.size() == 2 && registers[0] == registers[1] &&
        clears.Match(mnemonic)) {
      registers.clear();
    } else if (overwrites.Match(mnemonic) ||
               (mnemonic == "imul" && registers.size() == 3)) {
      registers[0] = kNoRegister;
    }
  }
  for (const int reg : registers) dependences.AddRead(reg, Role::kPlain);
  if (writes_flags.Match(mnemonic)) dependences.AddResult(kFlagsRegister);
  if (instruction.flow == Flow::kConditionalJump) {
    dependences.AddRead(kFlagsRegister, Role::kCondition);
  } else if (reads_flags.Match(mnemonic)) {
    dependences.AddRead(kFlagsRegister, Role::kPlain);
  }
  return dependences;
}

}  // namespace rtshim::annotate
