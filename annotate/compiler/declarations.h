// What a source file declares, as far as its tokens tell without a parser.

#ifndef RTSHIM_ANNOTATE_COMPILER_DECLARATIONS_H_
#define RTSHIM_ANNOTATE_COMPILER_DECLARATIONS_H_

#include <span>
#include <string_view>
#include <vector>

#include "annotate/compiler/source_text.h"

namespace rtshim::annotate {

// One outside any function.
struct Declaration {
  std::vector<std::string_view> names;
  std::vector<int> lines;  // Without those of a function's or class's body.
  int class_line = 0;      // For a member, where its class opens.
  bool is_function = false;
  std::span<const Token> body{};  // Of a function's definition.
};

std::vector<Declaration> FindDeclarations(const SourceText& source);

// A name that is no keyword.
bool IsIdentifier(const Token& token);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_DECLARATIONS_H_
