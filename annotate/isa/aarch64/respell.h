// Capstone 4's spelling of an AArch64 instruction, from Capstone 5's.

#ifndef RTSHIM_ANNOTATE_ISA_AARCH64_RESPELL_H_
#define RTSHIM_ANNOTATE_ISA_AARCH64_RESPELL_H_

#include <cstdint>

#include "annotate/isa/spelling.h"

namespace rtshim::annotate {

// `word` is the encoding. The names of system registers and operations stay
// Capstone 5's, as do encodings that no assembler writes.
Spelling RespellAarch64(Spelling text, uint32_t word);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_AARCH64_RESPELL_H_
