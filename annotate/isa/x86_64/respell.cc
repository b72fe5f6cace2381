#include "annotate/isa/x86_64/respell.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <cstdint>
#include <cstdlib>
#include <string>
#include <utility>

#include "annotate/isa/patterns.h"

namespace rtshim::annotate {
namespace {

// Capstone 5's, and Capstone 4's.
constexpr std::pair<std::string_view, std::string_view> kRenamed[] = {
    {"fcompi", "fcomip"}, {"fucompi", "fucomip"}, {"ud1", "ud2b"}};

// The size that Capstone 4 gives the memory operand, or empty for the same.
std::string_view MemorySizeOf(const std::string& mnemonic) {
  static const Patterns whole_vectors("comiss vcomis[sd]");
  static const Patterns doublewords("fnstsw lsl nop v*gather?d v*gather?ps");
  static const Patterns quadwords("v*gather?q v*gather?pd");
  if (whole_vectors.Match(mnemonic)) return "xmmword";
  if (doublewords.Match(mnemonic)) return "dword";
  return quadwords.Match(mnemonic) ? "qword" : "";
}

void SetMemorySize(std::string& operands, std::string_view size) {
  const size_t end = operands.find(" ptr ");
  if (end == std::string::npos || size.empty()) return;
  const size_t space = operands.rfind(' ', end - 1);
  const size_t begin = space == std::string::npos ? 0 : space + 1;
  operands.replace(begin, end - begin, size);
}

// Capstone 5 prints the immediate of a 64-bit mov without a sign.
void SignLastOperand(std::string& operands) {
  const size_t at = operands.rfind(' ') + 1;
  if (operands.compare(at, 2, "0x") != 0) return;
  const uint64_t value = std::strtoull(&operands[at], nullptr, 16);
  if (static_cast<int64_t>(value) >= 0) return;
  operands.resize(at);
  operands += -value > 9 ? absl::StrFormat("-%#x", -value)
                         : absl::StrFormat("-%d", -value);
}

// Of the two opcodes each way for MMX's movq, those that it shares with movd.
bool IsWidenedMovd(std::string_view encoding) {
  const char opcode = encoding[encoding.find('\x0f') + 1];
  return opcode == '\x6e' || opcode == '\x7e';
}

}  // namespace

Spelling RespellX86(Spelling text, std::string_view encoding) {
  static const Patterns implies_xmm0("blendvp[sd] pblendvb sha256rnds2");
  static const Patterns narrows("vcvtpd2dq vcvttpd2dq vcvtpd2ps");
  auto& [mnemonic, operands] = text;
  const auto has = [&](std::string_view part) {
    return text.operands.find(part) != std::string::npos;
  };
  for (const auto& [newer, older] : kRenamed) {
    if (mnemonic == newer) mnemonic = older;
  }
  if (mnemonic != "nop" || has("qword")) {
    SetMemorySize(operands, MemorySizeOf(mnemonic));
  }
  if (mnemonic == "mov") {
    SignLastOperand(operands);
  } else if (implies_xmm0.Match(mnemonic)) {
    operands.resize(operands.rfind(','));
  } else if (narrows.Match(mnemonic) && has("xmmword")) {
    mnemonic += 'x';
  } else if (mnemonic == "rcl" && !has(",")) {
    operands += ", 1";
  } else if (mnemonic.starts_with("punpckl") && operands.starts_with("mm")) {
    SetMemorySize(operands, "qword");
  } else if (mnemonic == "movq" && !has("xmm") && IsWidenedMovd(encoding)) {
    mnemonic = "movd";
  } else if (mnemonic == "xchg" && !has("[") &&
             (encoding.back() & 0xf8) == 0x90) {  // The short form.
    const size_t comma = operands.find(',');
    operands = absl::StrCat(operands.substr(comma + 2), ", ",
                            operands.substr(0, comma));
  }
  return text;
}

}  // namespace rtshim::annotate
