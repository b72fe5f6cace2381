// x86-64, in Intel's syntax. General registers have the numbers that encode
// them.

#ifndef RTSHIM_ANNOTATE_ISA_X86_64_X86_64_H_
#define RTSHIM_ANNOTATE_ISA_X86_64_X86_64_H_

#include "annotate/isa/instruction_set.h"

namespace rtshim::annotate {

class X86_64 final : public InstructionSet {
 public:
  static constexpr Isa kIsa = Isa::kX86_64;
  static constexpr int kInstructionPointer = kTimedRegisters;

  const Conventions& conventions() const override;
  std::vector<Instruction> Decode(std::string_view code,
                                  uint64_t address) const override;
  std::string FingerprintText(const Instruction& instruction) const override;
  Dependences DependencesOf(const Instruction& instruction) const override;
  std::vector<uint64_t> JumpTable(std::span<const Instruction> code,
                                  const ByteReader& program) const override;
  bool SwitchCanTake(std::span<const PathStep> path, int64_t value,
                     bool before_bias) const override;
  int ChainedConditions(const Instruction& /*instruction*/) const override {
    return 0;
  }
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_X86_64_X86_64_H_
