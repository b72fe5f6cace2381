#include "cli/report.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/text.h"
#include "base/units.h"

namespace rtshim {
namespace {

using Json = nlohmann::json;

constexpr int kReportFormat = 1;
// Far deeper than any report, and shallow enough for recursion.
constexpr int kDeepestNesting = 32;

// These throw Json::exception at a value of the wrong type. Looking up a key
// that is missing gives null.

template <typename T>
std::optional<T> IfPresent(const Json& value) {
  if (value.is_null()) return std::nullopt;
  return value.get<T>();
}

void ReadFigures(Json& json, const char* spread, Activity& activity) {
  activity.count = IfPresent<int64_t>(json["count"]).value_or(0);
  activity.misses = IfPresent<int64_t>(json["deadline_misses"]).value_or(0);
  activity.period = IfPresent<int64_t>(json["period_ns"]);
  activity.deadline = IfPresent<int64_t>(json["deadline_ns"]);
  activity.first_miss = IfPresent<int64_t>(json["first_miss_ns"]);
  activity.least_margin_percent =
      IfPresent<double>(json["least_margin_percent"]);
  if (activity.count > 0) {
    activity.worst = IfPresent<int64_t>(json[spread]["max"]);
  }
}

std::vector<Activity> ReadActivities(Json& json) {
  std::vector<Activity> activities;
  for (Json& thread : json["threads"]) {
    Activity& activity = activities.emplace_back();
    activity.name = thread.at("name");
    activity.id = IfPresent<int>(thread["id"]).value_or(0);
    ReadFigures(thread["jobs"], "response_ns", activity);
  }
  for (Json& chain : json["chains"]) {
    Activity& activity = activities.emplace_back();
    activity.is_chain = true;
    activity.name = chain.at("name");
    ReadFigures(chain, "latency_ns", activity);
  }
  std::map<std::pair<bool, std::string>, int> counts;
  for (Activity& each : activities) {
    each.ordinal = counts[{each.is_chain, each.name}]++;
  }
  for (Activity& each : activities) {
    each.namesakes = counts[{each.is_chain, each.name}];
  }
  return activities;
}

void AddSettings(const Json& node, const std::string& key,
                 std::vector<std::string>& settings) {
  if (node.is_object() ||
      (node.is_array() && std::ranges::all_of(node, &Json::is_object))) {
    for (const auto& item : node.items()) {
      AddSettings(item.value(), key + "." + item.key(), settings);
    }
  } else {
    settings.push_back(
        key + "=" +
        (node.is_string() ? '"' + node.get<std::string>() + '"' : node.dump()));
  }
}

void ReadTarget(Json& target, Report& report) {
  for (const auto& section : target.items()) {
    if (section.value().is_structured()) {
      AddSettings(section.value(), section.key(), report.target);
    }
  }
  report.thread_rules = target["threads"].size();
  const StatusOr<Frequency> clock = ParseFrequency(
      IfPresent<std::string>(target["cpu"]["clock"]).value_or(""));
  if (clock.ok()) report.clock_hertz = clock->hertz();
}

Report ReadReport(Json& json) {
  Report report;
  if (const auto name = IfPresent<std::string>(json["verdict"])) {
    report.verdict = VerdictNamed(*name).value_or(Verdict::kUnknown);
  }
  report.outcome = IfPresent<std::string>(json["outcome"]).value_or("exit");
  report.failed = report.outcome != "until" &&
                  (report.outcome != "exit" || json.value("status", 0) != 0);
  report.virtual_time = json.value("virtual_time_ns", int64_t{0});
  report.activities = ReadActivities(json);
  for (const Json& doubt : json["doubts"]) {
    report.doubts.push_back(
        {doubt.at("id"), doubt.value("text", ""), doubt.value("remedy", "")});
  }
  ReadTarget(json["target"], report);
  return report;
}

// Decoding would turn typographic quotes in a name into ones that end it, so
// what is UTF-8 already stays as it is.
Json Parse(const std::string& bytes) {
  const auto shallow = [](int depth, Json::parse_event_t, Json&) {
    return depth < kDeepestNesting;
  };
  Json json = Json::parse(bytes, shallow, /*allow_exceptions=*/false);
  if (!json.is_discarded()) return json;
  return Json::parse(DecodeText(bytes).value_or(""), shallow);
}

}  // namespace

std::string Activity::Label() const {
  if (namesakes == 1 || is_chain)
    return absl::StrCat(kind(), " ", Quoted(name));
  return absl::StrCat(kind(), " ", id, " ", Quoted(name));
}

const Activity* Report::Find(const Activity& activity) const {
  const auto found = std::ranges::find_if(activities, [&](const Activity& own) {
    return own.ordinal == activity.ordinal &&
           own.is_chain == activity.is_chain && own.name == activity.name;
  });
  return found == activities.end() ? nullptr : &*found;
}

bool Report::HasDoubt(Doubt doubt) const {
  return std::ranges::count(doubts, IdOf(doubt), &ReportedDoubt::id) > 0;
}

std::optional<Verdict> VerdictNamed(const std::string& name) {
  const auto* found = std::ranges::find(kVerdictNames, name);
  if (found == kVerdictNames.end()) return std::nullopt;
  return static_cast<Verdict>(found - kVerdictNames.begin());
}

bool LooksLikeReport(const std::string& bytes) {
  // A brace and a quote, among the zeros and the marks of UTF-16.
  std::string start;
  for (const char c : bytes) {
    if (absl::ascii_isgraph(c)) start.push_back(c);
    if (start.size() == 2) break;
  }
  return start == "{\"" || start == "{}";
}

StatusOr<Report> ParseReport(const std::string& bytes,
                             const std::string& label) try {
  Json json = Parse(bytes);
  if (json.is_object() && json["format"].is_number() &&
      json["format"] > kReportFormat) {
    return Failure(absl::StrCat(
        label, ": it has format ", json["format"].dump(),
        " and this rtshim reads format ", kReportFormat, "; update rtshim"));
  }
  if (!json.is_object() || json["format"] != kReportFormat ||
      !json["threads"].is_array() || !json.contains("deadline_misses")) {
    return Failure(
        label + ": this JSON is no report; 'rtshim run --report' writes one");
  }
  return ReadReport(json);
} catch (const Json::exception& error) {
  const std::string cause = error.what();
  return Failure(absl::StrCat(label, ": the report is damaged (",
                              Quoted(cause.substr(cause.find(' ') + 1)),
                              "); write it again with 'rtshim run --report'"));
}

}  // namespace rtshim
