#include "annotate/isa/x86_64/x86_64.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "annotate/isa/test_descriptions.h"

namespace rtshim::annotate {
namespace {

using ::testing::ElementsAre;

constexpr Isa kIsa = X86_64::kIsa;

TEST(X86, TellsTheFlowOfControl) {
  const Case<Flow> cases[] = {{"add eax, 1", Flow::kNext},
                              {"1: jmp 1b", Flow::kJump},
                              {"jne 1b", Flow::kConditionalJump},
                              {"call 1b", Flow::kCall},
                              {"call rax", Flow::kCall},
                              {"jmp rax", Flow::kIndirectJump},
                              {"notrack jmp rax", Flow::kIndirectJump},
                              {"ret", Flow::kReturn},
                              {"ud2", Flow::kTrap}};
  const std::vector<Instruction> code = AssembleCases(kIsa, cases);
  ASSERT_EQ(code.size(), std::size(cases));
  for (size_t i = 0; i < code.size(); ++i) {
    EXPECT_EQ(code[i].flow, cases[i].expected) << cases[i].source;
  }
}

// The bytes are a mov whose encoding has an index field but no index.
TEST(X86, FindsSpelledAndImpliedAccesses) {
  const Case<std::string> cases[] = {
      {"mov eax, [rip + 10]", "r4 +16"},
      {"movups [rdi + 8 * rcx - 4], xmm0", "w16 rdi+rcx*8-4"},
      {"add byte ptr [rax], 1", "rw1 rax"},
      {"cmp word ptr [rax], 1", "r2 rax"},
      {"mov rax, fs:[40]", "r8 fs+40"},
      {".byte 0x8b, 0x04, 0x23", "r4 rbx"},
      {"push qword ptr [rax]", "r8 rax; w8 rsp-8"},
      {"leave", "r8 rbp"},
      {"lea rax, [rbx + 1]", ""}};
  const std::vector<Instruction> code = AssembleCases(kIsa, cases);
  ASSERT_EQ(code.size(), std::size(cases));
  for (size_t i = 0; i < code.size(); ++i) {
    EXPECT_EQ(DescribeAccesses(code[i]), cases[i].expected) << cases[i].source;
  }
}

TEST(X86, FindsResultsAndReads) {
  const Case<std::string> cases[] = {
      {"add r9d, esi", "9 flags <- 9 6"},
      {"mov ah, bl", "0 <- 3"},
      {"xor ecx, ecx", "1 flags <-"},
      {"lea rax, [rbx + 2 * rbp]", "0 <- 3:address 5:address"},
      {"mov [rip + 8], rdx", "<- 2"},
      {"imul eax, ebx, 3", "0 flags <- 3"},
      {"div rcx", "0 2 <- 0 1"},
      {"cmovl eax, edi", "0 <- 0 7 flags"},
      {"addsd xmm1, xmm15", "v1 <- v1 v15"},
      {"notrack jmp rax", "<- 0"},
      {"1: jb 1b", "<- flags:condition"},
      {"nop dword ptr [rax]", "<-"}};
  const std::vector<Instruction> code = AssembleCases(kIsa, cases);
  ASSERT_EQ(code.size(), std::size(cases));
  for (size_t i = 0; i < code.size(); ++i) {
    EXPECT_EQ(DescribeDependences(kIsa, code[i]), cases[i].expected)
        << cases[i].source;
  }
}

TEST(X86, TraitsTellFormsApart) {
  const auto traits = [](const char* source) {
    return X86_64().DependencesOf(Assemble(kIsa, source)[0]).traits;
  };
  EXPECT_THAT(traits("div r8d"), ElementsAre());
  EXPECT_THAT(traits("div qword ptr [rax]"), ElementsAre("r64", "memory"));
  EXPECT_THAT(traits("psllq xmm0, 3"), ElementsAre("vector", "immediate"));
}

TEST(X86, FollowsTheComparisonsOfASwitch) {
  EXPECT_THAT(
      ValuesThatJump(kIsa, "1: cmp edi, 2; jg 1b; test edi, edi; jns 1b"),
      ElementsAre(0, 1, 2));
  EXPECT_THAT(
      ValuesThatJump(kIsa,
                     "1: cmp edi, 9; ja 1b; mov eax, 0x22; bt eax, edi; jb 1b"),
      ElementsAre(1, 5));
  EXPECT_THAT(ValuesThatJump(kIsa, "1: cmp byte ptr [rax], -2; je 1b"),
              ElementsAre(-2));
  const char* biased = "1: lea eax, [rdi - 30]; cmp eax, 2; jb 1b";
  EXPECT_THAT(ValuesThatJump(kIsa, biased), ElementsAre(0, 1));
  EXPECT_THAT(ValuesThatJump(kIsa, biased, true), ElementsAre(30, 31));
}

TEST(X86, AScaledIndexIsNoBias) {
  EXPECT_THAT(
      ValuesThatJump(
          kIsa,
          "1: cmp edi, 2; ja 1b; lea eax, [8 * rdi + 8]; cmp eax, 9; je 1b"),
      ElementsAre(0, 1, 2));
}

TEST(X86, ReadsJumpTablesOfAddressesAndOfOffsets) {
  EXPECT_THAT(JumpTableOf(kIsa, R"(
      1: cmp edi, 1; ja 1b
      jmp [8 * rdi + table]
      .section .rodata; table: .quad 0x1100, 0x1200, 0x1300)"),
              ElementsAre(0x1100, 0x1200));
  EXPECT_THAT(JumpTableOf(kIsa, R"(
      start: cmp edi, 1; ja start
      lea rdx, [rip + table]
      movsxd rax, dword ptr [rdx + 4 * rdi]
      add rax, rdx
      notrack jmp rax
      .section .rodata; table: .long start - table, start + 3 - table, 0)"),
              ElementsAre(0x1000, 0x1003));
}

}  // namespace
}  // namespace rtshim::annotate
