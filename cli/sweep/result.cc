#include "cli/sweep/result.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <sys/wait.h>

#include <algorithm>
#include <cstring>
#include <nlohmann/json.hpp>

#include "cli/files.h"
#include "cli/launch.h"
#include "cli/report.h"

namespace rtshim::sweep {
namespace {

using Json = nlohmann::json;

constexpr int kResultFormat = 1;
constexpr size_t kMessageBytes = 64 << 10;

// Empty if the file is missing or damaged.
Json ReadObject(const std::string& path) {
  Json json = Json::parse(ReadFile(path), nullptr, /*allow_exceptions=*/false);
  return json.is_object() ? json : Json::object();
}

std::string TextAt(Json& json, const char* key) {
  return json[key].is_string() ? json[key].get<std::string>() : "";
}

void ReadMetrics(Json& json, Result& result) {
  for (size_t i = 0; i < kMetrics.size(); ++i) {
    if (json[kMetrics[i]].is_number()) {
      result.metrics[i] = json[kMetrics[i]].get<double>();
    }
  }
}

// The first release wrote no verdict, and checked too little for "met".
void ReadVerdict(Json& json, Result& result) {
  result.verdict =
      VerdictNamed(TextAt(json, "verdict"))
          .value_or(result.metrics[kDeadlineMisses] > 0 ? Verdict::kMissed
                                                        : Verdict::kUnknown);
  if (result.failed())
    result.verdict = std::max(result.verdict, Verdict::kUnknown);
  for (Json& doubt : json["doubts"]) {
    if (!doubt.is_object()) continue;
    result.doubts.Add(ParseDoubts(TextAt(doubt, "id")).value_or(DoubtSet()));
  }
}

// rtshim's first message that is no warning.
std::string FirstError(const std::string& folder) {
  const std::string text = ReadFileEnd(folder + "/stderr", kMessageBytes);
  for (absl::string_view line : absl::StrSplit(text, '\n')) {
    if (absl::ConsumePrefix(&line, "rtshim: ") &&
        !absl::StartsWith(line, "warning")) {
      return std::string(line);
    }
  }
  return "";
}

}  // namespace

std::vector<Doubt> DoubtsIn(DoubtSet set) {
  std::vector<Doubt> doubts;
  for (size_t i = 0; i < kDoubts; ++i) {
    if (set.Has(static_cast<Doubt>(i))) doubts.push_back(static_cast<Doubt>(i));
  }
  return doubts;
}

Result Examine(const std::string& folder, int wait_status) {
  Result result;
  Json report = ReadObject(folder + "/report.json");
  ReadMetrics(report, result);
  const std::string outcome = TextAt(report, "outcome");
  const int status = WEXITSTATUS(wait_status);
  if (WIFSIGNALED(wait_status)) {
    result.outcome = "signal";
    result.cause = strsignal(WTERMSIG(wait_status));
  } else if (outcome == "deadlock" || outcome == "error" ||
             (outcome.empty() && status == kOwnError)) {
    result.outcome = outcome.empty() ? "error" : outcome;
    result.cause = FirstError(folder);
  } else if (status != 0) {
    result.outcome = "status";
    result.cause = absl::StrCat("the program exited with status ", status);
  } else if (outcome.empty()) {
    result.outcome = "error";
    result.cause = "the run left no report";
  } else {
    result.outcome = outcome == "until" ? "until" : "ok";
  }
  ReadVerdict(report, result);
  return result;
}

Status SaveResult(const std::string& folder, const Result& result,
                  Duration timeout) {
  Json json = {{"format", kResultFormat},
               {"outcome", result.outcome},
               {"cause", result.cause},
               {"verdict", NameOf(result.verdict)}};
  for (const Doubt doubt : DoubtsIn(result.doubts))
    json["doubts"].push_back({{"id", IdOf(doubt)}});
  if (result.outcome == "timeout") json["timeout_ns"] = timeout.nanos();
  for (size_t i = 0; i < kMetrics.size(); ++i) {
    if (result.metrics[i]) json[kMetrics[i]] = *result.metrics[i];
  }
  return WriteFile(folder + "/result.json",
                   json.dump(2, ' ', false, Json::error_handler_t::replace));
}

std::optional<Result> LoadResult(const std::string& folder, Duration timeout) {
  Json json = ReadObject(folder + "/result.json");
  if (json["format"] != kResultFormat ||
      (json["timeout_ns"].is_number() &&
       json["timeout_ns"] < timeout.nanos())) {
    return std::nullopt;
  }
  Result result{TextAt(json, "outcome"), TextAt(json, "cause"), {}};
  ReadMetrics(json, result);
  ReadVerdict(json, result);
  return result;
}

}  // namespace rtshim::sweep
