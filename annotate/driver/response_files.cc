#include "annotate/driver/response_files.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <fstream>
#include <utility>

namespace rtshim::annotate {
namespace {

constexpr int kMaxDepth = 32;

std::vector<std::string> Words(std::istream& text) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (char c = 0; text.get(c);) {
    if (quote == 0 && absl::ascii_isspace(c)) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    if (c == '\\' && text.get(c)) {
      words.back().push_back(c);
    } else if (quote == 0 && (c == '"' || c == '\'')) {
      quote = c;
    } else if (quote != 0 && c == quote) {
      quote = 0;
    } else {
      words.back() += c;
    }
  }
  return words;
}

Status Expand(const std::vector<std::string>& arguments, int depth,
              std::vector<std::string>& expanded) {
  for (const std::string& argument : arguments) {
    std::ifstream file;
    if (argument.starts_with('@')) file.open(argument.substr(1));
    if (!file.is_open()) {
      expanded.push_back(argument);
    } else if (depth == kMaxDepth) {
      return Failure(absl::StrCat("the response file ", argument,
                                  " includes itself; break the cycle"));
    } else if (auto status = Expand(Words(file), depth + 1, expanded);
               !status.ok()) {
      return status;
    }
  }
  return OkStatus();
}

}  // namespace

StatusOr<std::vector<std::string>> ExpandResponseFiles(
    const std::vector<std::string>& arguments) {
  std::vector<std::string> expanded;
  if (auto status = Expand(arguments, 0, expanded); !status.ok()) return status;
  return expanded;
}

std::string ResponseFileText(const std::vector<std::string>& arguments) {
  std::string text;
  for (const std::string& argument : arguments) {
    absl::StrAppend(
        &text, "\"",
        absl::StrReplaceAll(argument, {{"\\", "\\\\"}, {"\"", "\\\""}}),
        "\"\n");
  }
  return text;
}

}  // namespace rtshim::annotate
