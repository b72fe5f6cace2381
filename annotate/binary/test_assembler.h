// Machine code for unit tests, from the real assembler.

#ifndef RTSHIM_ANNOTATE_BINARY_TEST_ASSEMBLER_H_
#define RTSHIM_ANNOTATE_BINARY_TEST_ASSEMBLER_H_

#include <string>
#include <vector>

#include "annotate/isa/instruction.h"
#include "target/target.h"

namespace rtshim::annotate {

// In all of these, semicolons or line ends part the statements of `source`, and
// x86-64 has Intel's syntax. They throw if clang refuses it.

// The bytes of an object file.
std::string AssembleObject(Isa isa, const std::string& source);
// The bytes of a static program whose code begins at 0x1000.
std::string AssembleProgram(Isa isa, const std::string& source);
// The instructions, from address 0.
std::vector<Instruction> Assemble(Isa isa, const std::string& source);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_BINARY_TEST_ASSEMBLER_H_
