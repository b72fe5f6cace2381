
#include "shim/native/registers/instruction.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <optional>
#include <string>

namespace rtshim {
namespace {

std::string Describe(const uint8_t* begin, const uint8_t* end) {
  const std::optional<Instruction> instruction = DecodeInstruction(begin);
  if (!instruction) return "unknown";
  EXPECT_EQ(instruction->length, end - begin);
  return (instruction->reads ? "r" : "") +
         std::string(instruction->writes ? "w" : "") +
         std::to_string(instruction->size);
}

// The assembler is the reference for encodings and lengths.
#define EXPECT_ACCESS(access, text)                                     \
  {                                                                     \
    const uint8_t* begin;                                               \
    const uint8_t* end;                                                 \
    asm("lea 1f(%%rip), %0; lea 2f(%%rip), %1; jmp 2f; 1: " text "; 2:" \
        : "=r"(begin), "=r"(end));                                      \
    EXPECT_EQ(Describe(begin, end), access) << text;                    \
  }

TEST(InstructionTest, Integers) {
  EXPECT_ACCESS("r4", "movl (%%rax), %%r9d");
  EXPECT_ACCESS("r8", "movq 0x1000(%%r12,%%rcx,8), %%rax");
  EXPECT_ACCESS("r4", "movl 16(,%%rcx,4), %%eax");
  EXPECT_ACCESS("r4", "movabsl 0x100000000, %%eax");
  EXPECT_ACCESS("w2", "movw $7, 4(%%rbp)");
  EXPECT_ACCESS("w8", "movq $-1, (%%rsp)");
  EXPECT_ACCESS("w1", "movb %%ah, (%%rdx)");
  EXPECT_ACCESS("r2", "movswq (%%r13), %%rdx");
  EXPECT_ACCESS("r1", "testb $1, 4(%%rax)");
  EXPECT_ACCESS("r4", "testl $0x100, 4(%%rax)");
  EXPECT_ACCESS("r4", "cmpl $0, 8(%%rax)");
  EXPECT_ACCESS("r4", "cmpl %%ecx, 8(%%rax)");
  EXPECT_ACCESS("r4", "addl 8(%%rax), %%ecx");
  EXPECT_ACCESS("r4", "divl (%%rax)");
  EXPECT_ACCESS("r4", "imull $1000, (%%rax), %%ecx");
  EXPECT_ACCESS("rw4", "orl $0x1000, (%%rax)");
  EXPECT_ACCESS("rw8", "incq (%%rax)");
  EXPECT_ACCESS("rw2", "notw (%%rax)");
  EXPECT_ACCESS("rw4", "lock xaddl %%ecx, (%%rax)");
  EXPECT_ACCESS("rw8", "lock cmpxchgq %%rcx, (%%rdx)");
  EXPECT_ACCESS("rw4", "lock btsl $3, (%%rax)");
  EXPECT_ACCESS("w1", "sete (%%rax)");
  EXPECT_ACCESS("w4", "movbel %%ecx, (%%rax)");
  EXPECT_ACCESS("8", "rep movsq");
}

TEST(InstructionTest, Vectors) {
  EXPECT_ACCESS("r4", "movss (%%rax), %%xmm0");
  EXPECT_ACCESS("r8", "mulsd (%%rax), %%xmm9");
  EXPECT_ACCESS("r4", "cvtsi2sdl (%%rax), %%xmm0");
  EXPECT_ACCESS("w16", "movups %%xmm0, 16(%%rax)");
  EXPECT_ACCESS("r8", "movq (%%rax), %%xmm0");
  EXPECT_ACCESS("w4", "pextrd $1, %%xmm0, (%%rax)");
  EXPECT_ACCESS("r32", "vmovdqu (%%rax), %%ymm0");
  EXPECT_ACCESS("w32", "vmovdqu %%ymm0, (%%r8)");
  EXPECT_ACCESS("w64", "vmovdqu64 %%zmm16, 64(%%rax)");
  EXPECT_ACCESS("rw32", "vmovdqu8 %%ymm16, (%%rax) %{%%k1%}");
}

TEST(InstructionTest, OthersAreUnknown) {
  EXPECT_ACCESS("unknown", "fldt (%%rax)");
  EXPECT_ACCESS("unknown", "call *(%%rax)");
}

}  // namespace
}  // namespace rtshim
