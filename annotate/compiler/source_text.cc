#include "annotate/compiler/source_text.h"

#include <algorithm>
#include <cctype>
#include <string>
#include <utility>

namespace rtshim::annotate {
namespace {

bool IsDigit(char c) { return c >= '0' && c <= '9'; }

bool IsInWord(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

size_t LengthThrough(std::string_view text, std::string_view end, size_t from) {
  const size_t found = text.find(end, from);
  return found == std::string_view::npos ? text.size() : found + end.size();
}

// A quote that is not closed, as in the prose under `#if 0`, ends with its
// line.
size_t QuotedLength(std::string_view text, char close) {
  size_t length = 1;
  while (length < text.size() && text[length] != '\n') {
    if (text[length] == close) return length + 1;
    length += text[length] == '\\' ? 2 : 1;
  }
  return std::min(length, text.size());
}

size_t WordLength(std::string_view text) {
  size_t length = 1;
  while (length < text.size() &&
         (IsInWord(text[length]) || (IsDigit(text[0]) && text[length] == '\'')))
    ++length;
  if (!text.substr(length - 1).starts_with("R\"")) return length;
  const size_t open = std::min(text.find('(', length), text.size());
  const std::string delimiter(text.substr(length + 1, open - length - 1));
  return LengthThrough(text, ")" + delimiter + "\"", open);
}

size_t TokenLength(std::string_view text, bool is_header_name) {
  if (is_header_name && text[0] == '<') return QuotedLength(text, '>');
  if (text[0] == '"' || text[0] == '\'') return QuotedLength(text, text[0]);
  if (IsInWord(text[0])) return WordLength(text);
  const bool is_pair =
      text.starts_with("::") || text.starts_with("->") ||
      (text.size() > 1 && text[1] == '=' &&
       std::string_view("=!<>+-*/%&|^").find(text[0]) != std::string::npos);
  return is_pair ? 2 : 1;
}

// Of a blank, a comment or the joint of two lines; else zero.
size_t SpaceLength(std::string_view text) {
  if (text.starts_with("/*")) return LengthThrough(text, "*/", 2);
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.starts_with("\\\n") || text.starts_with("\\\r\n"))
    return text.find('\n') + 1;
  return std::isspace(static_cast<unsigned char>(text[0])) != 0 ? 1 : 0;
}

class Tokenizer {
 public:
  SourceText Run(std::string_view text) {
    for (size_t length = 0; !text.empty(); text.remove_prefix(length)) {
      if (text[0] == '\n') EndLine();
      length = SpaceLength(text);
      if (length == 0) {
        length = TokenLength(
            text, directive_.size() == 1 && directive_[0].text == "include");
        Add({text.substr(0, length), line_});
      }
      line_ +=
          static_cast<int>(std::ranges::count(text.substr(0, length), '\n'));
    }
    EndLine();
    CloseBracesBeyond(0);
    source_.line_count = line_;
    return std::move(source_);
  }

 private:
  void Add(const Token& token) {
    if (in_directive_) return directive_.push_back(token);
    in_directive_ = token.text == "#";
    if (in_directive_) return;
    if (token.text == "{") open_.push_back(source_.code.size());
    source_.code.push_back(token);
    if (token.text == "}" && !open_.empty())
      CloseBracesBeyond(open_.size() - 1);
  }

  void CloseBracesBeyond(size_t depth) {
    for (; open_.size() > depth; open_.pop_back())
      source_.code[open_.back()].closed_by = source_.code.size() - 1;
  }

  // Each branch of a conditional starts with the same braces open.
  void EndLine() {
    in_directive_ = false;
    if (directive_.empty()) return;
    const std::string_view kind = directive_[0].text;
    source_.directives.push_back(std::exchange(directive_, {}));
    if (kind.starts_with("if")) open_at_if_.push_back(open_);
    if (open_at_if_.empty()) return;
    if (kind.starts_with("el")) {
      CloseBracesBeyond(open_at_if_.back().size());
      open_ = open_at_if_.back();
    }
    if (kind == "endif") open_at_if_.pop_back();
  }

  SourceText source_;
  int line_ = 1;
  bool in_directive_ = false;
  Directive directive_;
  std::vector<size_t> open_;
  std::vector<std::vector<size_t>> open_at_if_;
};

}  // namespace

bool Token::is_name() const {
  return !text.empty() && !IsDigit(text[0]) && IsInWord(text[0]) &&
         IsInWord(text.back());
}

int SourceText::EndOfBlockFrom(int line) const {
  const auto is_brace = [](const Token& token) { return token.text == "{"; };
  const auto first =
      std::find_if(std::ranges::lower_bound(code, line, {}, &Token::line),
                   code.end(), is_brace);
  for (auto at = first; at != code.end() && at->line == first->line; ++at) {
    if (is_brace(*at)) line = std::max(line, code[at->closed_by].line);
  }
  return line;
}

SourceText Tokenize(std::string_view text) { return Tokenizer().Run(text); }

}  // namespace rtshim::annotate
