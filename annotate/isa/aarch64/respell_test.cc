#include "annotate/isa/aarch64/respell.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>
#include <vector>

#include "annotate/isa/test_descriptions.h"
#include "annotate/isa/test_spellings.h"

namespace rtshim::annotate {
namespace {

constexpr Isa kIsa = Isa::kAarch64;

Spelling Respell(Spelling text, std::string_view encoding) {
  uint32_t word = 0;
  std::memcpy(&word, encoding.data(), sizeof(word));
  return RespellAarch64(std::move(text), word);
}

TEST(RespellAarch64, NamesTheInstructionBehindAnAlias) {
  const Case<Texts> cases[] = {
      {"movz x0, #0", {"movz x0, #0", "mov x0, #0"}},
      {"movz w1, #8", {"movz w1, #0x8", "mov w1, #8"}},
      {"movz x2, #16, lsl #16",
       {"movz x2, #0x10, lsl #16", "mov x2, #0x100000"}},
      {"movn w3, #0", {"movn w3, #0", "mov w3, #-1"}},
      {"movn x4, #32, lsl #48",
       {"movn x4, #0x20, lsl #48", "mov x4, #-0x20000000000001"}},
      {"orr w5, wzr, #3", {"orr w5, wzr, #3", "mov w5, #3"}},
      {"orr w6, wzr, #0xfffc01ff",
       {"orr w6, wzr, #0xfffc01ff", "mov w6, #-0x3fe01"}},
      {"orr x7, xzr, #0xcccccccccccccccc",
       {"orr x7, xzr, #0xcccccccccccccccc", "mov x7, #-0x3333333333333334"}},
      {"bfi w0, wzr, #9, #16", {"bfi w0, wzr, #9, #0x10", "bfc w0, #9, #0x10"}},
      {"bfxil x0, xzr, #0, #15",
       {"bfxil x0, xzr, #0, #0xf", "bfc x0, #0, #0xf"}},
      {"paciasp", {"hint #0x19", "paciasp"}},
      {"bti c", {"hint #0x22", "bti c"}},
      {"hint #9", {"hint #0x9", "hint #9"}}};
  ExpectCapstone4sText(kIsa, Respell, cases);
}

TEST(RespellAarch64, PrintsNumbersInTheOlderBase) {
  const Case<Texts> cases[] = {
      {"movk w0, #3, lsl #16",
       {"movk w0, #0x3, lsl #16", "movk w0, #3, lsl #16"}},
      {"tst x4, #0xffffffffffffffef",
       {"tst x4, #0xffffffffffffffef", "tst x4, #-0x11"}},
      {"ands x0, x1, #0xfffffffffffffff8",
       {"ands x0, x1, #0xfffffffffffffff8", "ands x0, x1, #-8"}},
      {"movi v1.2s, #1, lsl #24",
       {"movi v1.2s, #0x1, lsl #24", "movi v1.2s, #1, lsl #24"}},
      {"mvni v0.4s, #6, msl #8",
       {"mvni v0.4s, #0x6, msl #8", "mvni v0.4s, #6, msl #8"}},
      {"bic v0.4h, #6", {"bic v0.4h, #0x6", "bic v0.4h, #6"}},
      {"ld1 {v1.16b}, [x2], #16",
       {"ld1 {v1.16b}, [x2], #0x10", "ld1 {v1.16b}, [x2], #16"}},
      {"st2 {v0.s, v1.s}[1], [x2], #8",
       {"st2 {v0.s, v1.s}[1], [x2], #8", "st2 {v0.s, v1.s}[1], [x2], #8"}},
      {"brk #1", {"brk #0x1", "brk #1"}},
      {"prfm #23, [x2]", {"prfm #0x17, [x2]", "prfm , [x2]"}},
      {"prfum #7, [x2, #1]", {"prfum #7, [x2, #1]", "prfum , [x2, #1]"}}};
  ExpectCapstone4sText(kIsa, Respell, cases);
}

TEST(RespellAarch64, HidesWhatCameAfterArmv8) {
  const Case<Texts> cases[] = {
      {"casal w0, w1, [x2]", {".inst 0x88e0fc41", "casal w0, w1, [x2]"}},
      {"ldadd x0, x1, [x2]", {".inst 0xf8200041", "ldadd x0, x1, [x2]"}},
      {"ldapur w0, [x1]", {".inst 0x99400020", "ldapur w0, [x1]"}},
      {"retaa", {".inst 0xd65f0bff", "retaa"}},
      {".inst 0x0420e3e0", {".inst 0x0420e3e0", "cntb x0"}},
      {".inst 0x4e829420", {".inst 0x4e829420", "sdot v0.4s, v1.16b, v2.16b"}},
      {".inst 0x1ee22820", {".inst 0x1ee22820", "fadd h0, h1, h2"}},
      {".inst 0x4e421420", {".inst 0x4e421420", "fadd v0.8h, v1.8h, v2.8h"}},
      {".inst 0x5e422420", {".inst 0x5e422420", "fcmeq h0, h1, h2"}},
      {".inst 0x0ef8f820", {".inst 0x0ef8f820", "fabs v0.4h, v1.4h"}},
      {".inst 0x5ef9d820", {".inst 0x5ef9d820", "frecpe h0, h1"}},
      {".inst 0x4e30f820", {".inst 0x4e30f820", "fmaxv h0, v1.8h"}},
      {".inst 0x4f121020", {".inst 0x4f121020", "fmla v0.8h, v1.8h, v2.h[1]"}},
      {".inst 0x5f129020", {".inst 0x5f129020", "fmul h0, h1, v2.h[1]"}},
      {".inst 0x0f1de420", {".inst 0x0f1de420", "scvtf v0.4h, v1.4h, #3"}},
      {".inst 0x5f1dfc20", {".inst 0x5f1dfc20", "fcvtzs h0, h1, #3"}},
      {".inst 0x4f03fe00", {".inst 0x4f03fe00", "fmov v0.8h, #1.00000000"}}};
  ExpectCapstone4sText(kIsa, Respell, cases);
}

TEST(RespellAarch64, LeavesTheRestAlone) {
  const Case<Texts> cases[] = {
      {"mov x0, x1", {"mov x0, x1", "mov x0, x1"}},
      {"mov x0, sp", {"mov x0, sp", "mov x0, sp"}},
      {"mov v0.16b, v1.16b", {"mov v0.16b, v1.16b", "mov v0.16b, v1.16b"}},
      {"mov w0, v1.s[1]", {"mov w0, v1.s[1]", "mov w0, v1.s[1]"}},
      {"nop", {"nop", "nop"}},
      {"sevl", {"sevl", "sevl"}},
      {"orr x0, x1, #3", {"orr x0, x1, #3", "orr x0, x1, #3"}},
      {"tst w0, #3", {"tst w0, #3", "tst w0, #3"}},
      {"movi v0.2d, #0",
       {"movi v0.2d, #0000000000000000", "movi v0.2d, #0000000000000000"}},
      {"movi d0, #0xff",
       {"movi d0, #0x000000000000ff", "movi d0, #0x000000000000ff"}},
      {"fmov v0.4s, #1.0",
       {"fmov v0.4s, #1.00000000", "fmov v0.4s, #1.00000000"}},
      {"fcvt s0, h1", {"fcvt s0, h1", "fcvt s0, h1"}},
      {"fmul d0, d0, d24", {"fmul d0, d0, d24", "fmul d0, d0, d24"}},
      {"ld1 {v1.16b}, [x2], x3",
       {"ld1 {v1.16b}, [x2], x3", "ld1 {v1.16b}, [x2], x3"}},
      {"prfm pldl1keep, [x2]",
       {"prfm pldl1keep, [x2]", "prfm pldl1keep, [x2]"}},
      {"mrs x0, tpidr_el0", {"mrs x0, tpidr_el0", "mrs x0, tpidr_el0"}}};
  ExpectCapstone4sText(kIsa, Respell, cases);
}

// A core's table matches the mnemonic, and a fingerprint covers the cycles.
TEST(RespellAarch64, DecodesAnInsertionAsIns) {
  const std::vector<Instruction> code =
      Assemble(kIsa, "mov v0.s[1], w2; mov v0.b[15], v1.b[0]");
  ASSERT_EQ(code.size(), 2);
  EXPECT_EQ(code[0].mnemonic, "ins");
  EXPECT_EQ(InstructionSetOf(kIsa).FingerprintText(code[1]),
            "insv0.b[0xf], v1.b[0]");
}

}  // namespace
}  // namespace rtshim::annotate
