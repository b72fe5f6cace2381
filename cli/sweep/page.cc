#include "cli/sweep/page.h"

#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>

#include <nlohmann/json.hpp>

#include "cli/files.h"

namespace rtshim::sweep {

Status WritePage(const std::string& path, const Plan& plan,
                 const std::vector<Row>& rows, Metric goal) {
  using Json = nlohmann::json;
  const Settings& settings = plan.settings();
  Json data = {{"format", 1},
               {"command", absl::StrJoin(settings.base.command, " ")},
               {"trials", settings.trials},
               {"axes", Json::array()},
               {"ranking", Json::array()}};
  for (const Axis& axis : settings.axes) {
    data["axes"].push_back({{"key", axis.key}, {"values", axis.values}});
  }
  for (const Row* row : Rank(rows, goal)) {
    data["ranking"].push_back(row - rows.data());
  }
  for (const Row& row : rows) {
    Json point = {{"values", row.values},
                  {"failed", row.worst.failed()},
                  {"outcome", row.worst.outcome},
                  {"verdict", NameOf(row.verdict)},
                  {"cause", row.worst.cause}};
    for (size_t i = 0; i < kMetrics.size(); ++i) {
      if (!row.metrics[i]) continue;
      point[kMetrics[i]] = {{"mean", row.metrics[i]->mean},
                            {"ci95", row.metrics[i]->margin.value_or(0)}};
    }
    data["points"].push_back(std::move(point));
  }
  const std::string frame = InstalledFile("share/rtshim/pages/sweep.html");
  const std::string page = ReadFile(frame);
  if (page.empty()) {
    return Failure(frame + " is missing; install rtshim again");
  }
  // No name can end the script element that holds the data.
  const std::string text = absl::StrReplaceAll(
      data.dump(-1, ' ', false, Json::error_handler_t::replace),
      {{"<", "\\u003c"}});
  return WriteFile(path, absl::StrReplaceAll(page, {{"@DATA@", text}}));
}

}  // namespace rtshim::sweep
