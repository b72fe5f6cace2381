// AArch64.

#ifndef RTSHIM_ANNOTATE_ISA_AARCH64_AARCH64_H_
#define RTSHIM_ANNOTATE_ISA_AARCH64_AARCH64_H_

#include "annotate/isa/instruction_set.h"

namespace rtshim::annotate {

class Aarch64 final : public InstructionSet {
 public:
  static constexpr Isa kIsa = Isa::kAarch64;
  static constexpr int kStackPointer = 31;
  static constexpr int kZeroRegister = kTimedRegisters;

  const Conventions& conventions() const override;
  std::vector<Instruction> Decode(std::string_view code,
                                  uint64_t address) const override;
  std::string FingerprintText(const Instruction& instruction) const override;
  Dependences DependencesOf(const Instruction& instruction) const override;
  std::vector<uint64_t> JumpTable(std::span<const Instruction> code,
                                  const ByteReader& program) const override;
  bool SwitchCanTake(std::span<const PathStep> path, int64_t value,
                     bool before_bias) const override;
  int ChainedConditions(const Instruction& instruction) const override;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_AARCH64_AARCH64_H_
