// Everything that the annotator knows about an instruction set.
//
// The rest of annotate/ sees instructions only as the neutral `Instruction`,
// and asks the `InstructionSet` how to compile for the target.

#ifndef RTSHIM_ANNOTATE_ISA_INSTRUCTION_SET_H_
#define RTSHIM_ANNOTATE_ISA_INSTRUCTION_SET_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "annotate/isa/dependences.h"
#include "annotate/isa/instruction.h"
#include "target/target.h"

namespace rtshim::annotate {

// An instruction set's names, and what clang and the other tools choose for it.
struct Conventions {
  Isa isa;
  std::string_view name;        // As LLVM and QEMU spell it.
  std::string_view prose_name;  // For messages.
  std::string_view triple;
  uint16_t elf_machine;
  // The host's long double, intrinsics and assembly need no substitute.
  bool is_the_hosts;
  bool char_is_signed;
  bool callers_extend_arguments;
  std::string_view optimized_frame_pointer;
  std::string_view unoptimized_frame_pointer;
  std::string_view vector_constraint;  // For inline assembly.
  std::string_view features;           // Added to those of the CPU model.
  std::string_view macros;          // Those that only a cross compiler defines.
  std::string_view host_macros;     // Those that only the host's defines.
  std::string_view emulated_cpu;    // QEMU's, if it lacks the target's own.
  std::string_view sysroot;         // Where Debian has its shared libraries.
  std::string_view default_target;  // The preset for a binary that names none.
};

// One step of a path through code: an instruction, and whether it jumped.
struct PathStep {
  const Instruction* instruction;
  bool jumped;
};

// Reads a program's bytes. Fewer come back where the program has none.
class ByteReader {
 public:
  virtual ~ByteReader() = default;
  virtual std::string_view Read(uint64_t address, uint64_t size) const = 0;
};

class InstructionSet {
 public:
  virtual ~InstructionSet() = default;

  virtual const Conventions& conventions() const = 0;

  // Covers all of `code`: bytes that are no instruction come back as ".inst".
  virtual std::vector<Instruction> Decode(std::string_view code,
                                          uint64_t address) const = 0;

  // The mnemonic and then the operands, as Capstone 4 prints them. Stored
  // calibrations hold a hash of this text, so it must never change.
  virtual std::string FingerprintText(const Instruction& instruction) const = 0;

  virtual Dependences DependencesOf(const Instruction& instruction) const = 0;

  // Where the indirect jump that ends `code` can lead, if it reads a table.
  virtual std::vector<uint64_t> JumpTable(std::span<const Instruction> code,
                                          const ByteReader& program) const = 0;

  // Whether the code of a switch statement can take `path`, when the register
  // that it tests holds `value`. With `before_bias`, `value` is what the
  // register held before a constant was added to it on the path.
  virtual bool SwitchCanTake(std::span<const PathStep> path, int64_t value,
                             bool before_bias) const = 0;

  // How many conditions of the source the instruction tests without a jump.
  virtual int ChainedConditions(const Instruction& instruction) const = 0;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_INSTRUCTION_SET_H_
