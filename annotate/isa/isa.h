// The table of instruction sets. To add one, implement `InstructionSet` in a
// folder of its own, and list it in isa.cc.

#ifndef RTSHIM_ANNOTATE_ISA_ISA_H_
#define RTSHIM_ANNOTATE_ISA_ISA_H_

#include <cstdint>
#include <string_view>

#include "annotate/isa/instruction_set.h"
#include "base/status.h"
#include "target/target.h"

namespace rtshim::annotate {

const InstructionSet& InstructionSetOf(Isa isa);

// These return null for an instruction set that is not supported.
const InstructionSet* FindInstructionSet(std::string_view name);
const InstructionSet* FindInstructionSetOfElf(uint16_t elf_machine);

// The refusal of a file for any other instruction set.
Status UnsupportedInstructionSet(std::string_view path);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_ISA_H_
