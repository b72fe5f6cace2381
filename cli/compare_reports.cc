#include "cli/compare_reports.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include "base/units.h"
#include "cli/columns.h"
#include "cli/json_output.h"

namespace rtshim {
namespace {

std::string Arrow(const std::string& before, const std::string& after) {
  return before == after ? after : before + " -> " + after;
}

std::string TimeText(std::optional<int64_t> nanos) {
  return nanos ? FormatDuration(Duration::Nanos(*nanos)) : "-";
}

std::vector<std::string> Cells(const Activity* activity) {
  if (activity == nullptr) return {"-", "-", "-", "-"};
  return {absl::StrCat(activity->count), absl::StrCat(activity->misses),
          TimeText(activity->deadline), TimeText(activity->worst)};
}

const char* VerdictText(const Report& report) {
  return report.verdict ? NameOf(*report.verdict) : "none";
}

OutputJson VerdictJson(const Report& report) {
  return report.verdict ? OutputJson(NameOf(*report.verdict)) : OutputJson();
}

OutputJson FiguresJson(const Activity* activity) {
  if (activity == nullptr) return nullptr;
  return {{"count", activity->count},
          {"deadline_misses", activity->misses},
          {"deadline_ns", OrNull(activity->deadline)},
          {"worst_ns", OrNull(activity->worst)}};
}

}  // namespace

std::string ChangesAsText(const Report& before, const Report& after,
                          const ReportChanges& changes) {
  const std::string verdict =
      "Verdict: " + Arrow(VerdictText(before), VerdictText(after)) + "\n";
  if (changes.changes.empty()) {
    return verdict + "Neither run has a job or a chain to compare.\n";
  }
  Lines lines = {{"", "jobs", "misses", "deadline", "worst", "growth", ""}};
  for (const Change& change : changes.changes) {
    std::vector<std::string> line = {change.either().Label()};
    const std::vector<std::string> old = Cells(change.before);
    const std::vector<std::string> now = Cells(change.after);
    for (size_t i = 0; i < old.size(); ++i)
      line.push_back(Arrow(old[i], now[i]));
    const std::optional<double> growth = change.GrowthPercent();
    line.push_back(growth ? absl::StrFormat("%+.2f%%", *growth) : "-");
    if (!change.regression.empty()) line.emplace_back("worse");
    lines.push_back(line);
  }
  return verdict + AlignColumns(lines, Flush::kLeft);
}

std::string ChangesAsJson(const Report& before, const Report& after,
                          const ReportChanges& changes) {
  OutputJson json = {
      {"format", 1},
      {"passed", changes.regressions.empty()},
      {"regressions", changes.regressions},
      {"verdict",
       {{"before", VerdictJson(before)}, {"after", VerdictJson(after)}}},
      {"threads", OutputJson::array()},
      {"chains", OutputJson::array()}};
  for (const Change& change : changes.changes) {
    const Activity& activity = change.either();
    OutputJson entry = {{"name", activity.name}};
    if (!activity.is_chain) entry["id"] = activity.id;
    entry["passed"] = change.regression.empty();
    entry["before"] = FiguresJson(change.before);
    entry["after"] = FiguresJson(change.after);
    entry["growth_percent"] = OrNull(change.GrowthPercent());
    json[activity.is_chain ? "chains" : "threads"].push_back(entry);
  }
  return Printed(json);
}

}  // namespace rtshim
