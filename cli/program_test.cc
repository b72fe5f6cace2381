#include "cli/program.h"

#include <elf.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <string>

#include "annotate/binary/test_assembler.h"

namespace rtshim {
namespace {

using ::testing::HasSubstr;

// What FindProgram says against an executable file of `bytes`.
std::string RefusalOf(const std::string& bytes) {
  const std::string path = testing::TempDir() + "program";
  std::ofstream(path, std::ios::binary) << bytes;
  std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  return FindProgram(path).status().message();
}

std::string WithLoader(const std::string& loader) {
  return annotate::AssembleProgram(
      Isa::kX86_64, "ret; .section .interp, \"a\"; .asciz \"" + loader + "\"");
}

TEST(FindProgram, TakesDynamicProgramsAndTheirScripts) {
  EXPECT_TRUE(FindProgram("sh")->ends_with("/sh"));
  EXPECT_EQ(RefusalOf(WithLoader("/lib64/ld-linux-x86-64.so.2")), "");
  EXPECT_EQ(RefusalOf("#! /bin/sh -e\n"), "");
}

TEST(FindProgram, SaysWhyTheRuntimeCannotEnterAFile) {
  std::string bytes = annotate::AssembleProgram(Isa::kX86_64, "ret");
  EXPECT_THAT(RefusalOf(bytes), HasSubstr("statically linked"));
  EXPECT_THAT(RefusalOf(bytes.substr(0, 30)), HasSubstr("cut short"));
  EXPECT_THAT(RefusalOf(bytes.substr(0, 100)), HasSubstr("cut short"));
  bytes.replace(offsetof(Elf64_Ehdr, e_entry), 8, 8, '\0');
  EXPECT_THAT(RefusalOf(bytes), HasSubstr("a shared library"));
  bytes[offsetof(Elf64_Ehdr, e_machine)] = static_cast<char>(EM_RISCV);
  EXPECT_THAT(RefusalOf(bytes), HasSubstr("built for another CPU"));
  EXPECT_THAT(RefusalOf(annotate::AssembleProgram(Isa::kAarch64, "ret")),
              HasSubstr("built for AArch64"));
  EXPECT_THAT(RefusalOf(WithLoader("/lib/ld-musl-x86_64.so.1")),
              HasSubstr("linked with musl"));
  EXPECT_THAT(RefusalOf("#!/bin/sh\r\n"), HasSubstr("CRLF"));
}

}  // namespace
}  // namespace rtshim
