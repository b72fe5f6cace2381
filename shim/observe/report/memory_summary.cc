
#include "shim/observe/report/memory_summary.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "base/units.h"
#include "shim/observe/report/table.h"

namespace rtshim {
namespace {

constexpr size_t kMostRows = 5;
// Fewer are the odd clash when threads start or end.
constexpr int64_t kLeastFalseMisses = 100;

template <typename T>
std::span<const T> FirstRows(const std::vector<T>& rows) {
  return {rows.data(), std::min(rows.size(), kMostRows)};
}

std::string Caches(const MemoryFigures& figures) {
  Table table({"cache", "accesses", "misses", "miss rate", "write-backs",
               "invalidations", "prefetches"});
  for (const CacheLevel level : figures.levels) {
    const CacheCounters& total = figures.totals[level];
    const double rate =
        static_cast<double>(total.misses) /
        static_cast<double>(std::max<int64_t>(total.accesses, 1));
    table.Add(
        {absl::AsciiStrToUpper(kCacheNames[level]),
         absl::StrCat(total.accesses), absl::StrCat(total.misses),
         absl::StrFormat("%.2f%%", 100 * rate), absl::StrCat(total.write_backs),
         absl::StrCat(total.invalidations), absl::StrCat(total.prefetches)});
  }
  return table.Render();
}

std::string Functions(const MemoryFigures& figures) {
  Table::Row heading = {"misses by function", "stalled"};
  for (const CacheLevel level : figures.levels)
    heading.push_back(absl::AsciiStrToUpper(kCacheNames[level]));
  Table table(heading);
  for (const auto& [name, account] : FirstRows(figures.functions)) {
    if (account.stall * 100 <= figures.stall) break;
    Table::Row row = {name, FormatDuration(account.stall)};
    for (const CacheLevel level : figures.levels)
      row.push_back(absl::StrCat(account.caches[level].misses));
    table.Add(row);
  }
  return table.Render();
}

std::string Describe(const FalselyShared::Side& side) {
  return absl::StrCat(side.variable,
                      side.offset == 0 ? "" : absl::StrCat("+", side.offset),
                      " in ", side.function);
}

std::string FalseSharingTable(const MemoryFigures& figures) {
  Table table({"false sharing of", "with writes to", "misses"});
  for (const FalselyShared& group : FirstRows(figures.false_sharing)) {
    if (group.misses < kLeastFalseMisses) break;
    table.Add({Describe(group.victim), Describe(group.writer),
               absl::StrCat(group.misses)});
  }
  return table.Render();
}

}  // namespace

std::string MemoryLines(const MemoryFigures& figures) {
  std::string text;
  if (figures.bus_load + figures.memory_load > 0) {
    absl::StrAppendFormat(
        &text, "  bandwidth     %.1f%% of the bus, %.1f%% of the memory\n",
        100 * figures.bus_load, 100 * figures.memory_load);
  }
  if (figures.energy) {
    absl::StrAppendFormat(&text, "  energy        %.4g J\n",
                          figures.energy->total());
  }
  return text;
}

std::string MemoryTables(const MemoryFigures& figures) {
  if (figures.hierarchy == nullptr) return "";
  return Caches(figures) + Functions(figures) + FalseSharingTable(figures);
}

}  // namespace rtshim
