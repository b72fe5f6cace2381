
#include "shim/observe/report/code_summary.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <cstddef>
#include <ranges>
#include <vector>

#include "base/demangle.h"
#include "base/units.h"
#include "shim/observe/report/table.h"

namespace rtshim {
namespace {

constexpr size_t kMostCallsListed = 3;
constexpr size_t kMostRows = 10;
constexpr size_t kLongestName = 48;

std::string Short(const std::string& name) {
  return name.size() <= kLongestName
             ? name
             : "..." + name.substr(name.size() + 3 - kLongestName);
}

std::string Ranking(const char* heading,
                    const std::vector<Profile::Entry>& entries) {
  double total = 0;
  for (const Profile::Entry& entry : entries)
    total += static_cast<double>(entry.time_ns);
  Table table({heading, "time", "share", "instructions"});
  for (const auto& [name, time_ns, instructions] :
       entries | std::views::take(kMostRows)) {
    const double percent = 100 * static_cast<double>(time_ns) / total;
    if (!(percent >= 0.1)) break;
    table.Add({Short(name), FormatDuration(Duration::Nanos(time_ns)),
               absl::StrFormat("%.1f%%", percent), absl::StrCat(instructions)});
  }
  return table.Render();
}

}  // namespace

std::string CostsSummary(const CodeFigures& code,
                         const LibrarySettings& library) {
  std::string text;
  if (code.calibrated_to) {
    absl::StrAppend(&text, "  calibrated    to ", *code.calibrated_to, "\n");
  }
  const auto& calls = code.unmodelled_calls;
  if (calls.empty()) return text;
  text += "  no model      ";
  for (const auto& [function, count] :
       calls | std::views::take(kMostCallsListed)) {
    absl::StrAppend(&text, Short(ShortName(function)), " (", count, "), ");
  }
  if (calls.size() > kMostCallsListed)
    absl::StrAppend(&text, "and ", calls.size() - kMostCallsListed, " more, ");
  return absl::StrCat(text, "at ", library.default_instructions,
                      " instructions a call\n");
}

std::string ProfileSummary(const Profile& profile) {
  std::vector<Profile::Entry> lines = profile.Lines();
  for (Profile::Entry& line : lines)
    line.name.erase(0, line.name.rfind('/') + 1);
  return Ranking("function", profile.Functions()) + Ranking("line", lines);
}

}  // namespace rtshim
