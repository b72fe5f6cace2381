#include "annotate/isa/x86_64/respell.h"

#include <gtest/gtest.h>

#include <vector>

#include "annotate/isa/test_descriptions.h"
#include "annotate/isa/test_spellings.h"

namespace rtshim::annotate {
namespace {

constexpr Isa kIsa = Isa::kX86_64;

TEST(RespellX86, SignsTheImmediateOfAMove) {
  const Case<Texts> cases[] = {
      {"mov rax, -1", {"mov rax, -1", "mov rax, 0xffffffffffffffff"}},
      {"mov rax, -10", {"mov rax, -0xa", "mov rax, 0xfffffffffffffff6"}},
      {"mov qword ptr [rax], -0x80000000",
       {"mov qword ptr [rax], -0x80000000",
        "mov qword ptr [rax], 0xffffffff80000000"}}};
  ExpectCapstone4sText(kIsa, RespellX86, cases);
}

TEST(RespellX86, GivesTheOlderMnemonic) {
  const Case<Texts> cases[] = {
      {"fcompi st(3)", {"fcomip st(3)", "fcompi st(3)"}},
      {"fucompi st(1)", {"fucomip st(1)", "fucompi st(1)"}},
      {"movq mm1, rax", {"movd mm1, rax", "movq mm1, rax"}},
      {"movq rax, mm1", {"movd rax, mm1", "movq rax, mm1"}},
      {"vcvtpd2ps xmm3, xmmword ptr [rcx]",
       {"vcvtpd2psx xmm3, xmmword ptr [rcx]",
        "vcvtpd2ps xmm3, xmmword ptr [rcx]"}}};
  ExpectCapstone4sText(kIsa, RespellX86, cases);
}

TEST(RespellX86, GivesTheOlderSizeOfMemory) {
  const Case<Texts> cases[] = {
      {"comiss xmm0, dword ptr [rax]",
       {"comiss xmm0, xmmword ptr [rax]", "comiss xmm0, dword ptr [rax]"}},
      {"vcomisd xmm0, qword ptr [rax]",
       {"vcomisd xmm0, xmmword ptr [rax]", "vcomisd xmm0, qword ptr [rax]"}},
      {"fnstsw [rax]", {"fnstsw dword ptr [rax]", "fnstsw word ptr [rax]"}},
      {"nop qword ptr [rax]", {"nop dword ptr [rax]", "nop qword ptr [rax]"}},
      {"punpcklbw mm1, [rax]",
       {"punpcklbw mm1, qword ptr [rax]", "punpcklbw mm1, dword ptr [rax]"}},
      {"vpgatherqd xmm3, [rax + xmm4], xmm2",
       {"vpgatherqd xmm3, dword ptr [rax + xmm4], xmm2",
        "vpgatherqd xmm3, qword ptr [rax + xmm4], xmm2"}},
      {"vgatherdpd ymm3, [rax + xmm4], ymm2",
       {"vgatherdpd ymm3, qword ptr [rax + xmm4], ymm2",
        "vgatherdpd ymm3, ymmword ptr [rax + xmm4], ymm2"}}};
  ExpectCapstone4sText(kIsa, RespellX86, cases);
}

TEST(RespellX86, GivesTheOlderOperands) {
  const Case<Texts> cases[] = {
      {"blendvps xmm1, xmm0",
       {"blendvps xmm1, xmm0", "blendvps xmm1, xmm0, xmm0"}},
      {"pblendvb xmm1, [rax]",
       {"pblendvb xmm1, xmmword ptr [rax]",
        "pblendvb xmm1, xmmword ptr [rax], xmm0"}},
      {"rcl byte ptr [rcx], 1",
       {"rcl byte ptr [rcx], 1", "rcl byte ptr [rcx]"}},
      {"xchg eax, ecx", {"xchg eax, ecx", "xchg ecx, eax"}},
      {"xchg rax, r8", {"xchg rax, r8", "xchg r8, rax"}}};
  ExpectCapstone4sText(kIsa, RespellX86, cases);
}

TEST(RespellX86, LeavesTheRestAlone) {
  const Case<Texts> cases[] = {
      {"mov eax, -1", {"mov eax, 0xffffffff", "mov eax, 0xffffffff"}},
      {"movabs rax, 0x8000000000000000",
       {"movabs rax, 0x8000000000000000", "movabs rax, 0x8000000000000000"}},
      {"mov rax, [rcx - 16]",
       {"mov rax, qword ptr [rcx - 0x10]", "mov rax, qword ptr [rcx - 0x10]"}},
      {"movq mm0, mm1", {"movq mm0, mm1", "movq mm0, mm1"}},
      {"movq xmm0, rax", {"movq xmm0, rax", "movq xmm0, rax"}},
      {"ucomiss xmm0, [rax]",
       {"ucomiss xmm0, dword ptr [rax]", "ucomiss xmm0, dword ptr [rax]"}},
      {"comiss xmm0, xmm1", {"comiss xmm0, xmm1", "comiss xmm0, xmm1"}},
      {"nop word ptr [rax]", {"nop word ptr [rax]", "nop word ptr [rax]"}},
      {"vcvtpd2ps xmm3, ymmword ptr [rcx]",
       {"vcvtpd2ps xmm3, ymmword ptr [rcx]",
        "vcvtpd2ps xmm3, ymmword ptr [rcx]"}},
      {"punpcklbw xmm1, [rax]",
       {"punpcklbw xmm1, xmmword ptr [rax]",
        "punpcklbw xmm1, xmmword ptr [rax]"}},
      {"xchg ecx, edx", {"xchg edx, ecx", "xchg edx, ecx"}},
      {"xchg [rcx - 0x70], eax",
       {"xchg dword ptr [rcx - 0x70], eax",
        "xchg dword ptr [rcx - 0x70], eax"}}};
  ExpectCapstone4sText(kIsa, RespellX86, cases);
}

// A fingerprint also covers the cycles, which follow from these.
TEST(RespellX86, DecodesWhatAPipelineSeesAlike) {
  const std::vector<Instruction> code =
      Assemble(kIsa, "rep ret; xchg eax, edx");
  ASSERT_EQ(code.size(), 2);
  EXPECT_EQ(code[0].mnemonic, "ret");
  EXPECT_EQ(DescribeDependences(kIsa, code[1]), "0 <- 0 2");
}

}  // namespace
}  // namespace rtshim::annotate
