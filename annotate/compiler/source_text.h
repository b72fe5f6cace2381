// C or C++ source as tokens, before preprocessing and so with every branch of
// every conditional.

#ifndef RTSHIM_ANNOTATE_COMPILER_SOURCE_TEXT_H_
#define RTSHIM_ANNOTATE_COMPILER_SOURCE_TEXT_H_

#include <cstddef>
#include <string_view>
#include <vector>

namespace rtshim::annotate {

struct Token {
  bool is_name() const;

  std::string_view text;
  int line = 0;
  size_t closed_by = 0;  // For an opening brace, the index of its last token.
};

// The words after the '#'. A header's name is one word, with its delimiters.
using Directive = std::vector<Token>;

struct SourceText {
  // The last line of the first braces that open on `line` or later.
  int EndOfBlockFrom(int line) const;

  std::vector<Token> code;
  std::vector<Directive> directives;  // None is empty.
  int line_count = 0;
};

// The tokens point into `text`.
SourceText Tokenize(std::string_view text);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_SOURCE_TEXT_H_
