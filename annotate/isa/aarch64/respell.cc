#include "annotate/isa/aarch64/respell.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <string_view>

#include "annotate/isa/instruction.h"
#include "annotate/isa/patterns.h"

namespace rtshim::annotate {
namespace {

// The instructions whose bits under `mask` are `bits`.
struct Group {
  bool Has(uint32_t word) const { return (word & mask) == bits; }

  uint32_t mask;
  uint32_t bits;
};

constexpr Group kHints = {0xfffff01f, 0xd503201f};
constexpr Group kExceptions = {0xff000000, 0xd4000000};
constexpr Group kWideMoves = {0x1f800000, 0x12800000};
constexpr Group kOrImmediate = {0x7f800000, 0x32000000};
constexpr Group kAndsImmediate = {0x7f800000, 0x72000000};
constexpr Group kVectorImmediates = {0x9ff80400, 0x0f000400};
constexpr Group kStructuresThatAdvance = {0xbe9f0000, 0x0c9f0000};
constexpr Group kWideningFromHalf = {0xffff7c00, 0x1ee24000};  // fcvt

constexpr Group kLaterGroups[] = {
    {0x1a000000, 0x00000000},  // SVE and SME.
    {0xff000010, 0x54000010},  // bc.cond
    {0xfe1ff800, 0xd61f0800},  // Branches that authenticate a pointer.
    {0x3f200c00, 0x38200000},  // swp, ldadd and its like, ldapr.
    {0x3b000000, 0x19000000},  // ldapur, stlur, tags, copying and setting.
    // Half precision.
    {0x5ec00000, 0x1ec00000},  // Scalars.
    {0x9f60c400, 0x0e400400},  // Vectors with two sources.
    {0xdf60c400, 0x5e400400},  // Their scalar forms.
    {0x9f7e0c00, 0x0e780800},  // Vectors with one source.
    {0xdf7e0c00, 0x5e780800},  // Their scalar forms.
    {0xaf7ecc00, 0x0e30c800},  // Across lanes and pairs.
    {0x9fc03400, 0x0f001000},  // By element.
    {0xdfc03400, 0x5f001000},  // Their scalar forms.
    {0x9ff0e400, 0x0f10e400},  // To and from fixed point.
    {0xdff0e400, 0x5f10e400},  // Their scalar forms.
    {0xbff8fc00, 0x0f00fc00},  // fmov of an immediate to a vector.
};

// Capstone 4 decodes Armv8.0 alone.
bool IsAfterArmv8(const std::string& mnemonic, uint32_t word) {
  static const Patterns later(R"(
      cas* ldlar* stllr* ldra[ab] pac* aut* xpac* addg subg subp* cmpp irg gmi
      stgp rmif setf8 setf16 tcancel sqrdml[as]h *dot *mmla bfcvt* bfmlal?
      fml[as]l* fcmla fcadd fjcvtzs frint32? frint64? sha512* sm3* sm4* eor3
      bcax rax1 xar)");
  if (kWideningFromHalf.Has(word)) return false;
  return later.Match(mnemonic) ||
         std::ranges::any_of(kLaterGroups,
                             [&](Group group) { return group.Has(word); });
}

uint32_t Field(uint32_t word, int low, int width) {
  return (word >> low) & ((1U << width) - 1);
}

// The two ways in which Capstone 4 prints an immediate.
std::string Hex(uint64_t value) { return absl::StrFormat("#%#x", value); }
std::string HexAboveNine(uint64_t value) {
  return value > 9 ? Hex(value) : absl::StrCat("#", value);
}

// Prints the first immediate in hexadecimal, as an unsigned number of `bits`.
std::string WithHexImmediate(const std::string& operands, int bits) {
  const size_t at = operands.find('#');
  if (at == std::string::npos) return operands;
  char* rest = nullptr;
  const uint64_t value = std::strtoull(&operands[at + 1], &rest, 0);
  return absl::StrCat(operands.substr(0, at),
                      Hex(value & (~uint64_t{0} >> (64 - bits))), rest);
}

// Capstone 5 prints the value that movz and movn make.
Spelling WideMove(const std::string& destination, uint32_t word) {
  constexpr const char* kMnemonics[] = {"movn", "", "movz", "movk"};
  Spelling text = {kMnemonics[Field(word, 29, 2)],
                   destination + ", " + Hex(Field(word, 5, 16))};
  if (const uint32_t shift = 16 * Field(word, 21, 2); shift != 0) {
    absl::StrAppend(&text.operands, ", lsl #", shift);
  }
  return text;
}

}  // namespace

Spelling RespellAarch64(Spelling text, uint32_t word) {
  auto& [mnemonic, operands] = text;
  if (mnemonic == kUnknownMnemonic) return text;
  if (kHints.Has(word)) {
    constexpr uint32_t kLastNamed = 5;  // sevl
    const uint32_t hint = Field(word, 5, 7);
    return hint <= kLastNamed ? text : Spelling{"hint", Hex(hint)};
  }
  if (IsAfterArmv8(mnemonic, word)) {
    return {kUnknownMnemonic, absl::StrFormat("0x%08x", word)};
  }
  const std::string first = operands.substr(0, operands.find(','));
  const int bits = Field(word, 31, 1) == 1 ? 64 : 32;
  const char* zero = bits == 64 ? ", xzr" : ", wzr";
  const auto is_negative = [&] {
    return operands.find("#-") != std::string::npos;
  };
  if (kWideMoves.Has(word)) return WideMove(first, word);
  if (kOrImmediate.Has(word) && mnemonic == "mov") {
    mnemonic = "orr";
    if (is_negative()) operands = WithHexImmediate(operands, bits);
    operands.insert(first.size(), zero);
  } else if (kAndsImmediate.Has(word) && is_negative()) {
    operands = WithHexImmediate(operands, bits);
  } else if (mnemonic == "bfc") {
    mnemonic = Field(word, 16, 6) == 0 ? "bfxil" : "bfi";
    operands.insert(first.size(), zero);
  } else if (kVectorImmediates.Has(word) && mnemonic != "fmov" &&
             !first.starts_with('d') && !first.ends_with('d')) {
    operands = WithHexImmediate(operands, 8);
  } else if (kExceptions.Has(word)) {
    operands = WithHexImmediate(operands, 16);
  } else if (kStructuresThatAdvance.Has(word)) {
    const size_t at = operands.rfind('#');
    operands = operands.substr(0, at) +
               HexAboveNine(std::strtoull(&operands[at + 1], nullptr, 0));
  } else if (mnemonic.starts_with("prf") && first.empty()) {
    operands.insert(0, HexAboveNine(Field(word, 0, 5)));  // It has no name.
  }
  return text;
}

}  // namespace rtshim::annotate
