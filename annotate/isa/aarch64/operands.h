// Turns Capstone's detail of an AArch64 instruction into neutral operands.

#ifndef RTSHIM_ANNOTATE_ISA_AARCH64_OPERANDS_H_
#define RTSHIM_ANNOTATE_ISA_AARCH64_OPERANDS_H_

#include <capstone/capstone.h>

#include <cstdint>
#include <vector>

#include "annotate/isa/instruction.h"

namespace rtshim::annotate {

// `word` is the encoding, which supplies what the detail lacks.
std::vector<Operand> Aarch64OperandsOf(const cs_insn& decoded, uint32_t word);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_AARCH64_OPERANDS_H_
