#include "annotate/binary/test_assembler.h"

#include <algorithm>
#include <stdexcept>

#include "annotate/binary/elf_file.h"
#include "annotate/binary/process.h"
#include "annotate/isa/isa.h"

namespace rtshim::annotate {
namespace {

std::string RunClang(Isa isa, const std::string& source,
                     std::vector<std::string> flags) {
  const MemoryFile input;
  input.Write((isa == Isa::kX86_64 ? ".intel_syntax noprefix\n" : "") + source +
              "\n");
  if (isa == Isa::kAarch64) flags.emplace_back("-march=armv8.5-a");
  const std::string triple(InstructionSetOf(isa).conventions().triple);
  flags.insert(flags.begin(), {"clang-19", "--target=" + triple, "-xassembler",
                               input.path(), "-o", "-"});
  const StatusOr<std::string> bytes = Capture(flags);
  if (!bytes.ok()) throw std::invalid_argument(bytes.status().message());
  return *bytes;
}

}  // namespace

std::string AssembleObject(Isa isa, const std::string& source) {
  return RunClang(isa, source, {"-c"});
}

std::string AssembleProgram(Isa isa, const std::string& source) {
  return RunClang(isa, source,
                  {"-nostdlib", "-static", "-fuse-ld=lld-19",
                   "-Wl,-Ttext=0x1000,--image-base=0,-e,0x1000"});
}

std::vector<Instruction> Assemble(Isa isa, const std::string& source) {
  const ElfFile object = *ElfFile::Parse(AssembleObject(isa, source), "");
  const auto text =
      std::ranges::find(object.sections(), ".text", &ElfFile::Section::name);
  return InstructionSetOf(isa).Decode(text->bytes, 0);
}

}  // namespace rtshim::annotate
