// What an instruction set makes of some code, as text that a test can compare.

#ifndef RTSHIM_ANNOTATE_ISA_TEST_DESCRIPTIONS_H_
#define RTSHIM_ANNOTATE_ISA_TEST_DESCRIPTIONS_H_

#include <absl/strings/str_format.h>

#include <string>
#include <vector>

#include "annotate/binary/elf_file.h"
#include "annotate/binary/test_assembler.h"
#include "annotate/isa/isa.h"

namespace rtshim::annotate {

// One statement of assembly, and what is expected of it.
template <typename Expected>
struct Case {
  const char* source;
  Expected expected;
};

// One instruction for each case, from one run of the assembler.
template <typename Expected, size_t kCount>
std::vector<Instruction> AssembleCases(Isa isa,
                                       const Case<Expected> (&cases)[kCount]) {
  std::string source;
  for (const auto& each : cases) source.append(each.source).append("\n");
  return Assemble(isa, source);
}

// "rw4 x1+x2*4+8": each access's direction, bytes and address.
inline std::string DescribeAccesses(const Instruction& instruction) {
  std::string text;
  for (const MemoryOperand& memory : instruction.memory) {
    absl::StrAppendFormat(&text, "%s%s%s%d %s", text.empty() ? "" : "; ",
                          memory.reads ? "r" : "", memory.writes ? "w" : "",
                          memory.bytes, memory.base);
    if (!memory.index.empty()) {
      absl::StrAppendFormat(&text, "+%s*%d", memory.index, memory.scale);
    }
    if (memory.offset != 0) absl::StrAppendFormat(&text, "%+d", memory.offset);
  }
  return text;
}

// "0 1! <- 1:address v2 flags": results, updated bases, and reads with roles.
inline std::string DescribeDependences(Isa isa,
                                       const Instruction& instruction) {
  constexpr const char* kRoles[] = {"",        ":address",   ":shifted",
                                    ":stored", ":condition", ":accumulator"};
  const auto name = [](int reg) -> std::string {
    if (reg == kFlagsRegister) return "flags";
    return IsVector(reg) ? "v" + std::to_string(reg - kFirstVectorRegister)
                         : std::to_string(reg);
  };
  const Dependences dependences =
      InstructionSetOf(isa).DependencesOf(instruction);
  std::string text;
  for (const int reg : dependences.results) text += name(reg) + " ";
  for (const int reg : dependences.updated_bases) text += name(reg) + "! ";
  text += "<-";
  for (const auto& [reg, role] : dependences.reads) {
    text += " " + name(reg) + kRoles[static_cast<size_t>(role)];
  }
  return text;
}

// The values from -3 to 40 with which a switch's code runs straight through
// `source` and takes its last jump.
inline std::vector<int> ValuesThatJump(Isa isa, const std::string& source,
                                       bool before_bias = false) {
  const std::vector<Instruction> code = Assemble(isa, source);
  std::vector<PathStep> path;
  path.reserve(code.size());
  for (const Instruction& instruction : code) {
    path.push_back({&instruction, &instruction == &code.back()});
  }
  std::vector<int> values;
  for (int value = -3; value <= 40; ++value) {
    if (InstructionSetOf(isa).SwitchCanTake(path, value, before_bias))
      values.push_back(value);
  }
  return values;
}

// Where the indirect jump that ends the code of `source` can lead.
inline std::vector<uint64_t> JumpTableOf(Isa isa, const std::string& source) {
  const ElfFile program = *ElfFile::Parse(AssembleProgram(isa, source), "");
  const InstructionSet& set = InstructionSetOf(isa);
  return set.JumpTable(set.Decode(program.Read(0x1000, 0x1000), 0x1000),
                       program);
}

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_TEST_DESCRIPTIONS_H_
