// Tables for a terminal.

#ifndef RTSHIM_CLI_COLUMNS_H_
#define RTSHIM_CLI_COLUMNS_H_

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

namespace rtshim {

using Lines = std::vector<std::vector<std::string>>;

enum class Flush : bool { kLeft, kRight };

// No line has more cells than the first.
inline std::string AlignColumns(const Lines& lines, Flush flush) {
  std::vector<int> widths(lines.front().size());
  for (const auto& line : lines) {
    for (size_t i = 0; i < line.size(); ++i) {
      widths[i] = std::max(widths[i], static_cast<int>(line[i].size()));
    }
  }
  std::string text;
  for (const auto& line : lines) {
    std::string row;
    for (size_t i = 0; i < line.size(); ++i) {
      absl::StrAppendFormat(&row, "  %*s",
                            flush == Flush::kLeft ? -widths[i] : widths[i],
                            line[i]);
    }
    absl::StripTrailingAsciiWhitespace(&row);
    // A name may hold anything.
    std::ranges::replace_if(row, absl::ascii_iscntrl, ' ');
    text += row + "\n";
  }
  return text;
}

}  // namespace rtshim

#endif  // RTSHIM_CLI_COLUMNS_H_
