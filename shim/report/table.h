// A table of the summary.

#ifndef RTSHIM_SHIM_REPORT_TABLE_H_
#define RTSHIM_SHIM_REPORT_TABLE_H_

#include <string>
#include <utility>
#include <vector>

namespace rtshim {

// The first column is aligned to the left, and the others to the right.
class Table {
 public:
  using Row = std::vector<std::string>;

  explicit Table(Row heading) : rows_{std::move(heading)} {}

  void Add(Row row) { rows_.push_back(std::move(row)); }

  // Starts with a blank line. Empty if there is only the heading.
  std::string Render() const;

 private:
  std::vector<Row> rows_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_REPORT_TABLE_H_
