// Finds the lines of source that a cross compiler would read differently.
//
// Those are the lines of a conditional on a macro that only the host's or only
// the target's compiler defines, and every line that uses a name which such
// lines define: a macro, a type, a variable or a function. Names are compared
// as text, so a namesake counts too. Values are not followed.

#ifndef RTSHIM_ANNOTATE_COMPILER_TARGET_ONLY_LINES_H_
#define RTSHIM_ANNOTATE_COMPILER_TARGET_ONLY_LINES_H_

#include <cstddef>
#include <set>
#include <span>
#include <string_view>
#include <vector>

#include "annotate/compiler/source_text.h"

namespace rtshim::annotate {

struct SourceFile {
  struct Include {
    int line;
    size_t file;
  };

  SourceText text;
  std::vector<Include> includes{};
};

struct OneSidedMacros {
  std::set<std::string_view> target;
  std::set<std::string_view> host;
};

// For each of the files of one translation unit, whose main file is the first.
std::vector<std::set<int>> FindTargetOnlyLines(
    std::span<const SourceFile> files, const OneSidedMacros& macros);

// Whether it is one of the kinds of #if or #elif.
bool IsCondition(const Directive& directive);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_TARGET_ONLY_LINES_H_
