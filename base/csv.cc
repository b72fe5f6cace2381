#include "base/csv.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <utility>

#include "base/status.h"
#include "base/text.h"
#include "base/units.h"

namespace rtshim {
namespace {

using Cells = std::vector<std::string>;

// Without the empty cells that spreadsheets pad a row with.
Cells SplitRow(absl::string_view line, char separator) {
  Cells cells(1);
  bool quoted = false;
  for (size_t i = 0; i < line.size(); ++i) {
    if (quoted && line.substr(i, 2) == "\"\"") {
      cells.back().push_back(line[++i]);
    } else if (line[i] == '"') {
      quoted = !quoted;
    } else if (line[i] == separator && !quoted) {
      cells.emplace_back();
    } else {
      cells.back().push_back(line[i]);
    }
  }
  for (std::string& cell : cells) absl::StripAsciiWhitespace(&cell);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

Cells ColumnNames(Cells cells) {
  for (std::string& cell : cells) {
    const Cells words =
        absl::StrSplit(absl::AsciiStrToLower(cell), absl::ByAnyChar(" _-/()[]"),
                       absl::SkipEmpty());
    cell = absl::StrJoin(words, "_");
  }
  return cells;
}

bool HasDecimalComma(const std::string& cell) {
  const size_t mark = cell.find_last_of(",.");
  return mark != std::string::npos && cell[mark] == ',' &&
         cell.find_first_not_of("0123456789.") == mark;
}

// How often `mark` sets three digits off at the start of `cell`.
int ThousandsGroups(std::string_view cell, char mark) {
  const auto digits = [&] {
    return std::min(cell.find_first_not_of("0123456789"), cell.size());
  };
  if (digits() < 1 || digits() > 3 || cell.front() == '0') return 0;
  int groups = 0;
  for (; (cell = cell.substr(digits())).starts_with(mark); ++groups) {
    cell.remove_prefix(1);
    if (digits() != 3) return 0;
  }
  return groups;
}

// A point or a comma is known to mark thousands in a column where some number
// has two of them.
void DropThousandsMarks(CsvTable& table) {
  for (size_t column = 0; column < table.columns.size(); ++column) {
    for (const char mark : {' ', '\'', ',', '.'}) {
      const int proof = mark == ',' || mark == '.' ? 2 : 1;
      if (std::ranges::none_of(table.rows, [&](const CsvTable::Row& row) {
            return ThousandsGroups(row.cells[column], mark) >= proof;
          })) {
        continue;
      }
      for (CsvTable::Row& row : table.rows) {
        std::string& cell = row.cells[column];
        for (int left = ThousandsGroups(cell, mark); left > 0; --left) {
          cell.erase(cell.find(mark), 1);
        }
      }
    }
  }
}

// Takes `line` as the header if, with some separator, it has the column `key`.
bool TakeHeader(absl::string_view line, std::string_view key, CsvTable& table) {
  for (const char separator : {',', ';', '\t'}) {
    CsvTable candidate;
    candidate.columns = ColumnNames(SplitRow(line, separator));
    if (!candidate.FindTimeColumn(key)) continue;
    table.separator = separator;
    table.columns = std::move(candidate.columns);
    return true;
  }
  return false;
}

}  // namespace

std::optional<size_t> CsvTable::FindColumn(std::string_view name) const {
  const auto found = std::ranges::find(columns, name);
  if (found == columns.end()) return std::nullopt;
  return found - columns.begin();
}

std::optional<CsvTable::TimeColumn> CsvTable::FindTimeColumn(
    std::string_view name) const {
  for (size_t i = 0; i < columns.size(); ++i) {
    std::string_view rest = columns[i];
    if (!rest.starts_with(name)) continue;
    rest.remove_prefix(name.size());
    if (rest.starts_with("_time")) rest.remove_prefix(5);
    if (rest.empty()) return TimeColumn{i, ""};
    std::string unit(rest.substr(1));
    if (rest.front() == '_' && ParseDuration("1 " + unit).ok()) {
      return TimeColumn{i, std::move(unit)};
    }
  }
  return std::nullopt;
}

StatusOr<Duration> CsvTable::ReadTime(const Row& row,
                                      const TimeColumn& column) const {
  std::string cell = row.cells[column.index];
  const size_t point = cell.rfind('.');
  const size_t comma = cell.rfind(',');
  if (point != std::string::npos && comma != std::string::npos) {
    std::erase(cell, point > comma ? ',' : '.');
    std::ranges::replace(cell, ',', '.');
  } else if (decimal_commas && point != std::string::npos) {
    return Failure(
        Quoted(cell) +
        " is ambiguous, since other numbers here have decimal commas; save "
        "the file without thousands separators");
  } else if (separator == ';' && column.unit == "ns" &&
             ThousandsGroups(cell, '.') == 1) {
    return Failure(
        Quoted(cell) +
        " is ambiguous: the point may mark thousands or decimals; save the "
        "file without thousands separators");
  } else if (decimal_commas) {
    std::ranges::replace(cell, ',', '.');
  }
  const bool bare = !cell.empty() && !absl::ascii_isalpha(cell.back());
  return ParseDuration(bare && !column.unit.empty() ? cell + " " + column.unit
                                                    : cell);
}

StatusOr<CsvTable> ParseCsv(const std::string& text, std::string_view key,
                            const std::string& label) {
  CsvTable table;
  size_t number = 0;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    Cells cells = SplitRow(line, table.separator);
    if (cells.empty()) continue;
    if (cells.front().starts_with('#')) {
      table.notes.emplace_back(line);
    } else if (table.columns.empty()) {
      if (!TakeHeader(line, key, table)) table.notes.emplace_back(line);
    } else if (cells.size() > table.columns.size()) {
      return Failure(
          absl::StrCat(label, ":", number, ": ", cells.size(),
                       " cells under a header of ", table.columns.size(),
                       "; put a cell that holds the separator in quotes"));
    } else if (ColumnNames(cells) != table.columns) {
      cells.resize(table.columns.size());
      table.rows.push_back({number, std::move(cells)});
    }
  }
  DropThousandsMarks(table);
  for (const CsvTable::Row& row : table.rows) {
    table.decimal_commas |= table.separator == ';' &&
                            std::ranges::any_of(row.cells, HasDecimalComma);
  }
  if (!table.columns.empty()) return table;
  return Failure(absl::StrCat(label, ": no header row with a column '",
                              std::string(key), "'"));
}

}  // namespace rtshim
