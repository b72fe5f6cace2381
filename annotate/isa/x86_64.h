// x86-64, in Intel's syntax. x86_64.cc decodes it, and x86_64_switch.cc
// recognises the code that clang and GCC make of a switch statement.

#ifndef RTSHIM_ANNOTATE_ISA_X86_64_H_
#define RTSHIM_ANNOTATE_ISA_X86_64_H_

#include "annotate/isa/isa.h"

namespace rtshim::annotate {

class X86_64 final : public InstructionSet {
 public:
  const Conventions& conventions() const override;
  std::vector<Instruction> Decode(std::string_view code,
                                  uint64_t address) const override;
  std::vector<uint64_t> JumpTable(std::span<const Instruction> code,
                                  const ByteReader& program) const override;
  bool SwitchCanTake(std::span<const PathStep> path, int64_t value,
                     bool before_bias) const override;
  int ChainedConditions(const Instruction& /*instruction*/) const override {
    return 0;
  }
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_X86_64_H_
