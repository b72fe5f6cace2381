#include "annotate/isa/aarch64/aarch64.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "annotate/isa/test_descriptions.h"

namespace rtshim::annotate {
namespace {

using ::testing::ElementsAre;
using ::testing::IsSupersetOf;

constexpr Isa kIsa = Aarch64::kIsa;

TEST(Aarch64, TellsTheFlowOfControl) {
  const Case<Flow> cases[] = {{"add x0, x0, #1", Flow::kNext},
                              {"b .", Flow::kJump},
                              {"b.ne .", Flow::kConditionalJump},
                              {"cbz x0, .", Flow::kConditionalJump},
                              {"tbnz w0, #3, .", Flow::kConditionalJump},
                              {"bl .", Flow::kCall},
                              {"blr x1", Flow::kCall},
                              {"br x1", Flow::kIndirectJump},
                              {"ret", Flow::kReturn},
                              {"brk #1", Flow::kTrap},
                              {"retaa", Flow::kReturn},
                              {"retab", Flow::kReturn},
                              {"blraa x1, x2", Flow::kCall},
                              {"blrabz x1", Flow::kCall},
                              {"braa x1, x2", Flow::kIndirectJump},
                              {"braaz x1", Flow::kIndirectJump}};
  const std::vector<Instruction> code = AssembleCases(kIsa, cases);
  ASSERT_EQ(code.size(), std::size(cases));
  for (size_t i = 0; i < code.size(); ++i) {
    EXPECT_EQ(code[i].flow, cases[i].expected) << cases[i].source;
  }
}

TEST(Aarch64, OnlyDirectBranchesHaveADestination) {
  const std::vector<Instruction> code =
      Assemble(kIsa, "nop; tbz w0, #5, . + 12; blraa x1, x2; brk #8");
  EXPECT_EQ(code[1].destination, 16);
  EXPECT_FALSE(code[2].destination);
  EXPECT_FALSE(code[3].destination);
}

TEST(Aarch64, ZerosAreNoInstruction) {
  EXPECT_EQ(Assemble(kIsa, ".inst 0")[0].mnemonic, kUnknownMnemonic);
}

TEST(Aarch64, FindsTheSizeAndAddressOfEachAccess) {
  const Case<std::string> cases[] = {
      {"ldr x0, . + 64", "r8 +64"},
      {"ldrb w0, [x1, #3]", "r1 x1+3"},
      {"ldrsw x0, [x29, w2, sxtw #2]", "r4 x29+w2*4"},
      {"str q0, [sp, #-16]!", "w16 sp-16"},
      {"ldr h0, [x30], #2", "r2 x30"},
      {"ldpsw x0, x1, [x2]", "r8 x2"},
      {"stp d0, d1, [x2, #8]", "w16 x2+8"},
      {"stlxr w0, x1, [x2]", "w8 x2"},
      {"stxp w0, x1, x2, [x3]", "w16 x3"},
      {"ld1 {v0.16b, v1.16b, v2.16b}, [x0], #48", "r48 x0"},
      {"st2 {v31.s, v0.s}[1], [x0]", "w8 x0"},
      {"ld1r {v0.8h}, [x0]", "r2 x0"},
      {"prfm pldl1keep, [x0]", ""}};
  const std::vector<Instruction> code = AssembleCases(kIsa, cases);
  ASSERT_EQ(code.size(), std::size(cases));
  for (size_t i = 0; i < code.size(); ++i) {
    EXPECT_EQ(DescribeAccesses(code[i]), cases[i].expected) << cases[i].source;
  }
}

// Capstone 4 does not know them, and Capstone 5 does not tell their accesses.
TEST(Aarch64, AtomicsReadAndWrite) {
  const Case<std::string> cases[] = {{"casal w0, w1, [x2]", "rw4 x2"},
                                     {"casb w0, w1, [sp]", "rw1 sp"},
                                     {"caspal x0, x1, x2, x3, [x4]", "rw16 x4"},
                                     {"swpal x0, x1, [x2]", "rw8 x2"},
                                     {"ldaddal w0, w1, [x2]", "rw4 x2"},
                                     {"stseth w0, [x2]", "rw2 x2"},
                                     {"ldapr x0, [x2]", "r8 x2"}};
  const std::vector<Instruction> code = AssembleCases(kIsa, cases);
  ASSERT_EQ(code.size(), std::size(cases));
  for (size_t i = 0; i < code.size(); ++i) {
    EXPECT_EQ(DescribeAccesses(code[i]), cases[i].expected) << cases[i].source;
  }
}

TEST(Aarch64, FindsResultsAndReads) {
  const Case<std::string> cases[] = {
      {"add x0, x1, x2, lsl #2", "0 <- 1 2:shifted"},
      {"subs wzr, w1, wzr", "flags <- 1"},
      {"movk x0, #1, lsl #16", "0 <- 0"},
      {"madd x0, x1, x2, x3", "0 <- 1 2 3:accumulator"},
      {"csel w0, w1, w2, eq", "0 <- 1 2 flags"},
      {"ldp x29, x30, [sp], #16", "29 30 31! <- 31:address"},
      {"str x0, [x1, x2]", "<- 1:address 2:address 0:stored"},
      {"stxr w0, x1, [x2]", "0 <- 2:address 1:stored"},
      {"ld2 {v0.4s, v1.4s}, [x0], x1", "v0 v1 0! <- 0:address 1:address"},
      {"ld1 {v0.s}[1], [x0]", "v0 <- 0:address v0"},
      {"mov v0.d[1], x1", "v0 <- v0 1"},
      {"fmla v0.4s, v1.4s, v2.s[1]", "v0 <- v0:accumulator v1 v2"},
      {"cbz x3, .", "<- 3:condition"},
      {"b.lt .", "<- flags:condition"}};
  const std::vector<Instruction> code = AssembleCases(kIsa, cases);
  ASSERT_EQ(code.size(), std::size(cases));
  for (size_t i = 0; i < code.size(); ++i) {
    EXPECT_EQ(DescribeDependences(kIsa, code[i]), cases[i].expected)
        << cases[i].source;
  }
}

TEST(Aarch64, AnAtomicsResultIsTheOldValue) {
  const std::vector<Instruction> code =
      Assemble(kIsa, "ldaddal w0, w1, [x2]; casal w0, w1, [x2]");
  const bool is_known = code[0].mnemonic != kUnknownMnemonic;  // Capstone 5.
  EXPECT_EQ(DescribeDependences(kIsa, code[0]),
            is_known ? "1 <- 2:address 0:stored" : "<-");
  EXPECT_EQ(DescribeDependences(kIsa, code[1]),
            is_known ? "0 <- 2:address 0 1:stored" : "<-");
}

TEST(Aarch64, TraitsTellFormsApart) {
  const auto traits = [](const char* source) {
    return Aarch64().DependencesOf(Assemble(kIsa, source)[0]).traits;
  };
  EXPECT_THAT(traits("lsl w0, w1, #3"), ElementsAre("w", "immediate"));
  EXPECT_THAT(traits("mov v0.8b, v1.8b"), IsSupersetOf({"d", "vector"}));
  EXPECT_THAT(traits("mov v0.16b, v1.16b"), IsSupersetOf({"q", "vector"}));
  EXPECT_THAT(traits("fmov v0.d[1], x1"), IsSupersetOf({"d", "lanes64"}));
  EXPECT_THAT(traits("fdiv v0.2d, v1.2d, v2.2d"),
              IsSupersetOf({"q", "lanes64"}));
  EXPECT_THAT(traits("ld3 {v0.8b, v1.8b, v2.8b}, [x0]"),
              IsSupersetOf({"d", "list3"}));
}

TEST(Aarch64, FollowsTheComparisonsOfASwitch) {
  EXPECT_THAT(ValuesThatJump(kIsa, "cmp w0, #2; b.gt .; cmn w0, #1; b.ge ."),
              ElementsAre(-1, 0, 1, 2));
  EXPECT_THAT(ValuesThatJump(kIsa, "cmp w0, #3; b.hi .; tbnz w0, #0, ."),
              ElementsAre(1, 3));
  EXPECT_THAT(ValuesThatJump(kIsa, "mov w8, #7; cmp w0, w8; b.eq ."),
              ElementsAre(7));
  const char* biased = "sub w8, w0, #30; cmp w8, #2; b.lo .";
  EXPECT_THAT(ValuesThatJump(kIsa, biased), ElementsAre(0, 1));
  EXPECT_THAT(ValuesThatJump(kIsa, biased, true), ElementsAre(30, 31));
  EXPECT_EQ(ValuesThatJump(kIsa, "tst w0, #1; b.eq .").size(), 44);
}

TEST(Aarch64, ReadsAJumpTableOfSignedBytes) {
  EXPECT_THAT(JumpTableOf(kIsa, R"(
      cmp w0, #2; b.hi .
      adrp x1, table; add x1, x1, :lo12:table
      ldrb w1, [x1, w0, uxtw]
      adr x2, . + 0x100 - 20
      add x1, x2, w1, sxtb #2
      br x1
      .section .rodata; table: .byte 0, 3, -2, 9)"),
              ElementsAre(0x1100, 0x110c, 0x10f8));
}

}  // namespace
}  // namespace rtshim::annotate
