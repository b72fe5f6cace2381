// Lists of mnemonics, in which * and ? work as in the shell.

#ifndef RTSHIM_ANNOTATE_ISA_PATTERNS_H_
#define RTSHIM_ANNOTATE_ISA_PATTERNS_H_

#include <absl/strings/str_split.h>
#include <fnmatch.h>

#include <algorithm>
#include <string>
#include <vector>

namespace rtshim::annotate {

class Patterns {
 public:
  // `list` has white space between its patterns.
  explicit Patterns(const std::string& list)
      : patterns_(
            absl::StrSplit(list, absl::ByAnyChar(" \n"), absl::SkipEmpty())) {}

  bool Match(const std::string& mnemonic) const {
    return std::ranges::any_of(patterns_, [&](const std::string& pattern) {
      const bool may_match = pattern[0] == mnemonic[0] || pattern[0] < 'a';
      return may_match && fnmatch(pattern.c_str(), mnemonic.c_str(), 0) == 0;
    });
  }

 private:
  std::vector<std::string> patterns_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_PATTERNS_H_
