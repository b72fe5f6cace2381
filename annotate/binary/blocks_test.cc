#include "annotate/binary/blocks.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "annotate/binary/test_assembler.h"
#include "annotate/isa/isa.h"

namespace rtshim::annotate {
namespace {

using ::testing::ElementsAre;

TEST(Blocks, FunctionsLeaveOutDataAndPaddingAndSplitAtJumps) {
  const ElfFile elf = *ElfFile::Parse(AssembleProgram(Isa::kAarch64, R"(
      .type f, %function
      f: cbz x0, 2f
      1: subs x0, x0, #1; b.ne 1b
      2: retaa
      .size f, . - f
      .inst 0; nop
      .word 0xd65f03c0
      mov x0, x1; ret)"),
                                      "");
  const InstructionSet& isa = InstructionSetOf(Isa::kAarch64);
  const std::vector<FunctionRange> functions = FindFunctions(elf, isa);
  ASSERT_EQ(functions.size(), 2);
  EXPECT_EQ(functions[0].name, "f");
  EXPECT_EQ(functions[1].name, ".text+0x1c");
  const std::vector<BasicBlock> blocks =
      SplitIntoBlocks(elf, isa, functions[0]);
  ASSERT_EQ(blocks.size(), 3);
  EXPECT_THAT(blocks[0].successors, ElementsAre(0x1004, 0x100c));
  EXPECT_THAT(blocks[1].successors, ElementsAre(0x1004, 0x100c));
  EXPECT_EQ(blocks[1].delay.instructions, 2);
  EXPECT_THAT(blocks[2].successors, ElementsAre());
}

}  // namespace
}  // namespace rtshim::annotate
