
#include "shim/observe/report/table.h"

#include <absl/strings/ascii.h>

#include <algorithm>

namespace rtshim {
namespace {

// In characters of UTF-8.
size_t Width(const std::string& text) {
  return std::ranges::count_if(text, [](char c) { return (c & 0xc0) != 0x80; });
}

}  // namespace

std::string Table::Render() const {
  if (rows_.size() == 1) return "";
  std::vector<size_t> widths(rows_.front().size());
  for (const Row& row : rows_) {
    for (size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], Width(row[i]));
    }
  }
  std::string text = "\n";
  for (const Row& row : rows_) {
    for (size_t i = 0; i < row.size(); ++i) {
      // A name must not be able to steer the terminal.
      std::string cell = row[i];
      std::ranges::replace_if(cell, absl::ascii_iscntrl, '?');
      cell.insert(i < left_columns_ ? cell.size() : 0, widths[i] - Width(cell),
                  ' ');
      text += "  " + cell;
    }
    absl::StripTrailingAsciiWhitespace(&text);
    text += "\n";
  }
  return text;
}

}  // namespace rtshim
