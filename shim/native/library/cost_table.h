// What each library function costs on one target.
//
// The costs are data: target/libraries/ has a file for each instruction set,
// which tools/library_fit writes. After comments and the line `format 1`, each
// line has a row's name and its columns, in instructions. The rows after the
// one called `(added)` have come since the first release.

#ifndef RTSHIM_SHIM_NATIVE_LIBRARY_COST_TABLE_H_
#define RTSHIM_SHIM_NATIVE_LIBRARY_COST_TABLE_H_

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/status.h"
#include "shim/native/library/models.h"
#include "target/target.h"

namespace rtshim::library {

class CostTable {
 public:
  struct Function {
    Model* before = nullptr;
    Model* after = nullptr;
    int row = 0;
    // Since the first release.
    bool is_model_added = false;
    bool is_row_added = false;
  };

  // Without any costs.
  CostTable();

  // `name` is for error messages.
  static StatusOr<CostTable> Parse(std::string_view text,
                                   std::string_view name);
  static std::string_view BuiltIn(Isa isa);

  // Nothing for a function that has no fitted costs.
  std::optional<Function> Find(std::string_view symbol) const;
  // For fitting: gives such a function a row of zeros, if there is room.
  std::optional<Function> FindOrAdd(std::string_view symbol);

  const Row* rows() const { return rows_.data(); }
  const std::vector<std::string>& names() const { return names_; }

  // Rows never move, so that threads can read them while others are added.
  static constexpr size_t kMostRows = 2048;

 private:
  int RowOf(std::string_view name);

  std::vector<Row> rows_;
  std::vector<std::string> names_;
  std::map<std::string, int, std::less<>> indices_;
};

}  // namespace rtshim::library

#endif  // RTSHIM_SHIM_NATIVE_LIBRARY_COST_TABLE_H_
