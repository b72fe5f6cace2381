#include "target/schema/document.h"

#include <absl/strings/ascii.h>
#include <absl/strings/escaping.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <tuple>

#include "base/status.h"
#include "base/text.h"
#include "base/toml.h"

namespace rtshim::schema {
namespace {

// Bounds the depth of dotted keys, and with it toml++'s recursion.
constexpr size_t kLongestLine = 4096;

// Rewrites one line into strict TOML.
std::string Strict(const std::string& line) {
  const size_t start = line.find_first_not_of(" \t");
  if (start == std::string::npos || line[start] == '#' || line[start] == ';') {
    return "";
  }
  const size_t equals = line.find_first_of("=#\"'{[");
  if (equals == std::string::npos || line[equals] != '=') return line;
  std::string value = line.substr(equals + 1);
  absl::StripAsciiWhitespace(&value);
  if (value.find_first_of("[{") == 0) return line;
  if (value.find_first_of("\"'") == 0) {
    const size_t close = value.find(value[0], 1);
    const size_t next = value.find_first_not_of(" \t", close + 1);
    if (next == std::string::npos || value[next] != ';') return line;
    return line.substr(0, equals + 1) + value.substr(0, next);
  }
  value.resize(std::min(value.size(), value.find_first_of("#;")));
  absl::StripAsciiWhitespace(&value);
  // Integers may have forms that only TOML knows: 1_000, 0x40.
  const bool integer =
      value.starts_with("0x") ||
      (value.find_first_not_of("0123456789_") == std::string::npos &&
       !value.starts_with('0'));
  return integer ? line.substr(0, equals + 1) + value
                 : line.substr(0, equals + 1) + TomlString(value);
}

// toml++ 3.3 has undefined behaviour on letters such as "ö" outside strings. So
// it sees only ASCII, with any other byte as a backtick and two hex digits.
std::string Veil(const std::string& text) {
  std::string veiled;
  for (const char c : text) {
    if (absl::ascii_isascii(c) && c != '`') {
      veiled.push_back(c);
    } else {
      veiled += "`" + absl::BytesToHexString({&c, 1});
    }
  }
  return veiled;
}

std::string Unveil(std::string text) {
  for (size_t at = 0; (at = text.find('`', at)) != std::string::npos; ++at) {
    unsigned byte = 0;
    if (absl::SimpleHexAtoi(text.substr(at + 1, 2), &byte)) {
      text.replace(at, 3, 1, static_cast<char>(byte));
    }
  }
  return text;
}

std::string ValueText(const toml::node& node) {
  if (const auto* text = node.as_string()) return Unveil(text->get());
  if (const auto* number = node.as_integer())
    return absl::StrCat(number->get());
  if (const auto* real = node.as_floating_point())
    return TomlNumber(real->get());
  if (const auto* flag = node.as_boolean())
    return flag->get() ? "true" : "false";
  if (const auto* array = node.as_array()) {
    std::vector<std::string> items;
    for (const toml::node& item : *array) items.push_back(ValueText(item));
    return absl::StrCat("[", absl::StrJoin(items, ","), "]");
  }
  return node.is_table() ? "a table" : "a date";
}

void Flatten(const toml::table& table, const Assignment& place,
             std::vector<Assignment>& out) {
  if (table.empty() && !place.table.empty()) out.push_back(place);
  for (const auto& [key, node] : table) {
    Assignment assignment = place;
    assignment.key = CanonicalKey(Unveil(std::string(key.str())));
    assignment.line = node.source().begin.line;
    Assignment inner{assignment.path(), place.entry, "", "", assignment.line};
    if (node.is_table()) {
      Flatten(*node.as_table(), inner, out);
    } else if (node.is_array_of_tables()) {
      for (const toml::node& entry : *node.as_array()) {
        // [[Threads]] and [[threads]] are different arrays to toml++, so its
        // indices do not tell entries apart.
        inner.entry = out.size();
        inner.line = entry.source().begin.line;
        Flatten(*entry.as_table(), inner, out);
      }
    } else {
      assignment.value = ValueText(node);
      out.push_back(assignment);
    }
  }
}

}  // namespace

StatusOr<std::vector<Assignment>> ParseDocument(const std::string& text,
                                                const std::string& label) {
  const std::vector<std::string> lines = absl::StrSplit(text, '\n');
  std::string strict;
  for (size_t i = 0; i < lines.size(); ++i) {
    const std::string line = Strict(lines[i]);
    if (line.size() > kLongestLine) {
      return Failure(absl::StrCat(label, ":", i + 1, ": longer than ",
                                  kLongestLine, " characters"));
    }
    absl::StrAppend(&strict, Veil(line), "\n");
  }
  const toml::parse_result parsed = toml::parse(strict);
  if (!parsed) {
    const size_t line =
        std::clamp<size_t>(parsed.error().source().begin.line, 1, lines.size());
    return Failure(absl::StrCat(
        label, ":", line, ": ", Quoted(lines[line - 1]), " is not TOML (",
        std::string(parsed.error().description()),
        "); write [section], key = value or # comment"));
  }
  std::vector<Assignment> assignments;
  Flatten(parsed.table(), {}, assignments);
  std::ranges::sort(assignments, {}, [](const Assignment& a) {
    return std::tie(a.line, a.entry, a.table, a.key);
  });
  return assignments;
}

std::string CanonicalKey(std::string key) {
  absl::StripAsciiWhitespace(&key);
  absl::AsciiStrToLower(&key);
  std::ranges::replace(key, '-', '_');
  return key;
}

std::string TomlString(const std::string& text) {
  std::string out = "\"";
  for (const char c : text) {
    if (absl::ascii_iscntrl(c)) {
      absl::StrAppendFormat(&out, "\\u%04X", c);
      continue;
    }
    if (c == '"' || c == '\\') out.push_back('\\');
    out.push_back(c);
  }
  return out + "\"";
}

std::string TomlNumber(double number) {
  std::array<char, 32> buffer{};
  return {buffer.data(),
          std::to_chars(buffer.begin(), buffer.end(), number).ptr};
}

}  // namespace rtshim::schema
