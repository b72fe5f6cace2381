#include "annotate/binary/elf_file.h"

#include <elf.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <string>

#include "annotate/binary/process.h"
#include "annotate/binary/test_assembler.h"

namespace rtshim::annotate {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr char kSource[] = R"(
    .globl f; .type f, %function
    f: nop; bl g; ret
    .size f, . - f
    .weak g
    .section .rodata.cst8, "aM", %progbits, 8; .quad 5
    .bss; .balign 32; zeros: .zero 100)";

const ElfFile::Section& SectionOf(const ElfFile& elf, const char* name) {
  return elf.sections().at(
      std::ranges::find(elf.sections(), name, &ElfFile::Section::name) -
      elf.sections().begin());
}

std::optional<ElfHeaders> HeadersOf(const std::string& bytes) {
  const MemoryFile file;
  file.Write(bytes);
  return ReadElfHeaders(file.path());
}

TEST(ElfFile, ReadsAnObjectsSectionsSymbolsAndRelocations) {
  const ElfFile elf =
      *ElfFile::Parse(AssembleObject(Isa::kAarch64, kSource), "");
  EXPECT_TRUE(elf.is_object());
  EXPECT_EQ(elf.machine(), EM_AARCH64);
  EXPECT_TRUE(SectionOf(elf, ".text").executable);
  EXPECT_THAT(SectionOf(elf, ".text").relocated, ElementsAre(4));
  EXPECT_TRUE(SectionOf(elf, ".rodata.cst8").mergeable);
  const ElfFile::Section& zeros = SectionOf(elf, ".bss");
  EXPECT_EQ(zeros.size, 100);
  EXPECT_EQ(zeros.alignment, 32);
  EXPECT_EQ(zeros.bytes, "");
  const auto f = std::ranges::find(elf.symbols(), "f", &ElfFile::Symbol::name);
  ASSERT_NE(f, elf.symbols().end());
  EXPECT_TRUE(f->is_function);
  EXPECT_EQ(f->size, 12);
  EXPECT_EQ(std::ranges::count(elf.symbols(), "g", &ElfFile::Symbol::name), 0);
  EXPECT_EQ(elf.Read(0, 4), "");
}

TEST(ElfFile, ReadsAProgramByAddressEvenWithoutSectionHeaders) {
  std::string bytes = AssembleProgram(Isa::kX86_64, "nop; ret");
  EXPECT_EQ(ElfFile::Parse(bytes, "")->Read(0x1001, 9), "\xc3");
  bytes.replace(offsetof(Elf64_Ehdr, e_shoff), 8, 8, '\0');
  bytes.replace(offsetof(Elf64_Ehdr, e_shnum), 4, 4, '\0');
  const ElfFile elf = *ElfFile::Parse(bytes, "");
  EXPECT_EQ(elf.code_start(), 0x1000);
  EXPECT_EQ(elf.Read(0x1000, 2), "\x90\xc3");
  EXPECT_EQ(elf.Read(0x9000, 2), "");
}

TEST(ElfFile, RefusesEveryTruncationAndOtherKindsOfFile) {
  std::string bytes = AssembleObject(Isa::kAarch64, kSource);
  for (size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_FALSE(ElfFile::Parse(bytes.substr(0, size), "").ok()) << size;
  }
  EXPECT_THAT(ElfFile::Parse("#!/bin/sh", "x").status().message(),
              HasSubstr("x is not an ELF file"));
  bytes[EI_CLASS] = ELFCLASS32;
  EXPECT_THAT(ElfFile::Parse(bytes, "x").status().message(),
              HasSubstr("not a 64-bit"));
}

TEST(ElfHeaders, TellADynamicProgramFromAStaticOneAndAnObject) {
  EXPECT_THAT(ReadElfHeaders("/bin/sh").value().interpreter,
              HasSubstr("ld-linux"));
  const ElfHeaders program =
      HeadersOf(AssembleProgram(Isa::kAarch64, "ret")).value();
  EXPECT_EQ(program.kind, ElfHeaders::Kind::kLoadable);
  EXPECT_TRUE(program.is_64_bit && program.has_entry);
  EXPECT_EQ(program.interpreter, "");
  EXPECT_EQ(HeadersOf(AssembleObject(Isa::kAarch64, "ret")).value().kind,
            ElfHeaders::Kind::kObject);
  EXPECT_FALSE(HeadersOf("text"));
  EXPECT_FALSE(ReadElfHeaders("/nonesuch"));
}

// Linux starts a program whose section headers are lost.
TEST(ElfHeaders, NeedOnlyTheSegments) {
  const std::string bytes = AssembleProgram(Isa::kX86_64, "nop; ret");
  const size_t code = bytes.find("\x90\xc3");
  EXPECT_FALSE(
      HeadersOf(bytes.substr(0, bytes.size() - 1)).value().is_cut_short);
  EXPECT_TRUE(HeadersOf(bytes.substr(0, code + 1)).value().is_cut_short);
}

TEST(Demangled, LeavesOtherNamesAlone) {
  EXPECT_EQ(Demangled("_Z1fi"), "f(int)");
  EXPECT_EQ(Demangled("i"), "i");
  EXPECT_EQ(Demangled("_Z"), "_Z");
}

}  // namespace
}  // namespace rtshim::annotate
