// Tables as people and spreadsheets save them.
//
// Cells are separated by commas, semicolons or tabs, whichever the header uses,
// and may be quoted. Titles above the header, blank rows, rows that start with
// '#' and repeats of the header are not data.

#ifndef RTSHIM_BASE_CSV_H_
#define RTSHIM_BASE_CSV_H_

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/status.h"
#include "base/time.h"

namespace rtshim {

struct CsvTable {
  struct Row {
    size_t line;
    std::vector<std::string> cells;  // One for each column, trimmed.
  };
  struct TimeColumn {
    size_t index;
    std::string unit;  // Empty if each cell has its own.
  };

  std::optional<size_t> FindColumn(std::string_view name) const;
  // The column NAME, or NAME with a unit: "response_ns", "Response time (µs)".
  std::optional<TimeColumn> FindTimeColumn(std::string_view name) const;
  StatusOr<Duration> ReadTime(const Row& row, const TimeColumn& column) const;

  char separator = ',';
  // Spreadsheets separate with semicolons where the comma marks decimals.
  bool decimal_commas = false;
  std::vector<std::string> notes;    // Titles and comments.
  std::vector<std::string> columns;  // In lower case, words joined by '_'.
  std::vector<Row> rows;
};

// `text` is decoded. Its header is the first row with a column `key`, which may
// have a unit. Errors begin with `label`.
StatusOr<CsvTable> ParseCsv(const std::string& text, std::string_view key,
                            const std::string& label);

}  // namespace rtshim

#endif  // RTSHIM_BASE_CSV_H_
