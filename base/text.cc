#include "base/text.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <optional>

#include "base/status.h"

// The conversions are written out because iconv loads modules at run time and
// mbrtowc follows the locale, and this code runs inside other people's
// programs.

namespace rtshim {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

bool IsSurrogate(char32_t c) { return c >= 0xD800 && c <= 0xDFFF; }
bool IsContinuation(char byte) { return (byte & 0xC0) == 0x80; }

char32_t PlainForm(char32_t c) {
  switch (c) {
    case U'\u00A0':
    case U'\u2009':
    case U'\u202F':
      return ' ';
    case U'\u2018':
    case U'\u2019':
      return '\'';
    case U'\u201C':
    case U'\u201D':
    case U'\u201E':
      return '"';
    default:
      return c;
  }
}

void AppendUtf8(char32_t c, std::string& out) {
  // Byte-order marks also turn up in the middle of files that were joined, and
  // DOS ends a file with Ctrl-Z.
  if (c == 0xFEFF || c == 0x1A) return;
  c = PlainForm(c);
  if (c < 0x80) {
    out.push_back(static_cast<char>(c));
    return;
  }
  const int tail = 1 + (c >= 0x800 ? 1 : 0) + (c >= 0x10000 ? 1 : 0);
  out.push_back(static_cast<char>((0xFF80 >> tail) | (c >> (6 * tail))));
  for (int shift = 6 * (tail - 1); shift >= 0; shift -= 6) {
    out.push_back(static_cast<char>(0x80 | ((c >> shift) & 0x3F)));
  }
}

char32_t FromWindows1252(uint8_t byte) {
  if (byte == 0x91 || byte == 0x92) return '\'';
  if (byte == 0x93 || byte == 0x94) return '"';
  return byte >= 0xA0 ? byte : kReplacement;
}

char32_t TakeUtf8(std::string_view& bytes) {
  const auto lead = static_cast<uint8_t>(bytes.front());
  bytes.remove_prefix(1);
  if (lead < 0x80) return lead;
  const size_t tail = 1 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < tail) {
    return FromWindows1252(lead);
  }
  char32_t c = lead & (0x3F >> tail);
  for (const char byte : bytes.substr(0, tail)) {
    if (!IsContinuation(byte)) return FromWindows1252(lead);
    c = (c << 6) | (byte & 0x3F);
  }
  constexpr std::array<char32_t, 4> kLeast = {0, 0x80, 0x800, 0x10000};
  if (c < kLeast[tail] || c > 0x10FFFF || IsSurrogate(c)) {
    return FromWindows1252(lead);
  }
  bytes.remove_prefix(tail);
  return c;
}

// Where the high byte of each pair is, if `bytes` is UTF-16.
std::optional<size_t> Utf16HighByte(std::string_view bytes) {
  if (bytes.size() < 2) return std::nullopt;
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == 0) return 1;
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == 0) return 0;
  return std::nullopt;
}

char32_t TakeUtf16(std::string_view& bytes, size_t high_byte) {
  const auto take_unit = [&]() -> char32_t {
    const char32_t unit = (static_cast<uint8_t>(bytes[high_byte]) << 8) |
                          static_cast<uint8_t>(bytes[1 - high_byte]);
    bytes.remove_prefix(2);
    return unit;
  };
  const char32_t first = take_unit();
  if (!IsSurrogate(first)) return first;
  if (first >= 0xDC00 || bytes.empty() || (bytes[high_byte] & 0xFC) != 0xDC) {
    return kReplacement;
  }
  return 0x10000 + ((first & 0x3FF) << 10) + (take_unit() & 0x3FF);
}

Status FileError(std::string_view path, int error) {
  const std::string message = std::string(path) + ": " + strerrordesc_np(error);
  return error == ENOENT ? NotFound(message) : Failure(message);
}

}  // namespace

StatusOr<std::string> DecodeText(std::string_view bytes) {
  const std::optional<size_t> high_byte = Utf16HighByte(bytes);
  const bool cut_short = high_byte.has_value() && bytes.size() % 2 != 0;
  std::string text;
  text.reserve(bytes.size());
  while (!cut_short && !bytes.empty()) {
    AppendUtf8(high_byte ? TakeUtf16(bytes, *high_byte) : TakeUtf8(bytes),
               text);
  }
  if (cut_short || text.find('\0') != std::string::npos) {
    return Failure("not a text file; save it as UTF-8");
  }
  return absl::StrReplaceAll(text,
                             {{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}});
}

StatusOr<std::string> ReadTextFile(const std::string& path, size_t max_bytes) {
  FILE* file = std::fopen(path.c_str(), "rbe");
  if (file == nullptr) return FileError(path, errno);
  std::string bytes;
  std::array<char, 4096> buffer{};
  while (bytes.size() <= max_bytes && std::feof(file) == 0 &&
         std::ferror(file) == 0) {
    bytes.append(buffer.data(),
                 std::fread(buffer.data(), 1, buffer.size(), file));
  }
  const int error = std::ferror(file) != 0 ? errno : 0;
  std::fclose(file);
  if (error != 0) return FileError(path, error);
  if (bytes.size() > max_bytes) {
    return Failure(absl::StrCat(path, ": larger than the limit of ",
                                max_bytes / 1024, " KiB"));
  }
  StatusOr<std::string> text = DecodeText(bytes);
  if (text.ok()) return text;
  return Failure(absl::StrCat(path, ": ", text.status().message()));
}

size_t Utf8Length(std::string_view text) {
  std::string_view rest = text;
  TakeUtf8(rest);
  const size_t length = text.size() - rest.size();
  return length == 1 && !absl::ascii_isascii(text.front()) ? 0 : length;
}

std::string Quoted(std::string_view text) {
  constexpr size_t kLongest = 120;
  std::string out = "'";
  for (const char c : text) {
    if (out.size() > kLongest && !IsContinuation(c)) return out + "...'";
    out.push_back(absl::ascii_iscntrl(c) ? ' ' : c);
  }
  return out + "'";
}

}  // namespace rtshim
