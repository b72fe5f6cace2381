// A table of the summary.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_TABLE_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_TABLE_H_

#include <string>
#include <utility>
#include <vector>

namespace rtshim {

// The first columns are aligned to the left, and the others to the right.
class Table {
 public:
  using Row = std::vector<std::string>;

  explicit Table(Row heading, size_t left_columns = 1)
      : rows_{std::move(heading)}, left_columns_(left_columns) {}

  void Add(Row row) { rows_.push_back(std::move(row)); }

  // Starts with a blank line. Empty if there is only the heading.
  std::string Render() const;

 private:
  std::vector<Row> rows_;
  size_t left_columns_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_TABLE_H_
