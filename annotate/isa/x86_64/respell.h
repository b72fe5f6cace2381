// Capstone 4's spelling of an x86-64 instruction, from Capstone 5's.

#ifndef RTSHIM_ANNOTATE_ISA_X86_64_RESPELL_H_
#define RTSHIM_ANNOTATE_ISA_X86_64_RESPELL_H_

#include <string_view>

#include "annotate/isa/spelling.h"

namespace rtshim::annotate {

// AVX-512 stays as Capstone 5 prints it, and so does whatever Capstone 4 cannot
// decode: that loses the bounds of the instructions that follow as well.
Spelling RespellX86(Spelling text, std::string_view encoding);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_X86_64_RESPELL_H_
