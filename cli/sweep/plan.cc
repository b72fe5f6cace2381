#include "cli/sweep/plan.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <set>
#include <utility>

#include "base/text.h"
#include "cli/files.h"
#include "cli/program.h"
#include "target/loader.h"

namespace rtshim::sweep {
namespace {

namespace fs = std::filesystem;

constexpr uintmax_t kLargestHashedFile = 64 << 20;

Status Invalid(const std::string& message) {
  return Failure("--vary: " + message);
}

// At the commas outside brackets.
std::vector<std::string> SplitValues(const std::string& list) {
  std::vector<std::string> values(1);
  int depth = 0;
  for (const char c : list) {
    depth += (c == '[') - (c == ']');
    if (c == ',' && depth <= 0) {
      values.emplace_back();
    } else {
      values.back().push_back(c);
    }
  }
  for (std::string& value : values) absl::StripAsciiWhitespace(&value);
  return values;
}

// The same on every machine that sees the same file.
std::string Digest(const std::string& path) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return "";
  const uintmax_t size = fs::file_size(path, ignored);
  if (size > kLargestHashedFile) {
    return absl::StrCat(
        size, "@",
        fs::last_write_time(path, ignored).time_since_epoch().count());
  }
  return absl::StrCat(std::hash<std::string>()(ReadFile(path)));
}

// Without --target, only the program knows which list entries and caches exist.
bool MayHoldForBuiltInTarget(const std::string& key, const Status& error) {
  const std::string section =
      absl::AsciiStrToLower(key.substr(0, key.find('.')));
  return section != "cpu" && section != "os" && section != "sim" &&
         !absl::StrContains(error.message(), "unknown");
}

}  // namespace

StatusOr<Axis> ParseAxis(const std::string& text) {
  const size_t equals = text.find('=');
  Axis axis{std::string(absl::StripAsciiWhitespace(text.substr(0, equals))),
            {}};
  if (equals == std::string::npos || axis.key.empty()) {
    return Invalid(Quoted(text) + " is not KEY=A,B,C");
  }
  for (const std::string& value : SplitValues(text.substr(equals + 1))) {
    const std::pair<std::string, std::string> ends =
        absl::StrSplit(value, absl::MaxSplits("..", 1));
    int64_t first = 0;
    int64_t last = 0;
    if (value.empty()) return Invalid(Quoted(text) + " has an empty value");
    if (!absl::SimpleAtoi(ends.first, &first) ||
        !absl::SimpleAtoi(ends.second, &last)) {
      axis.values.push_back(value);
    } else if (last < first ||
               static_cast<__int128>(last) - first + axis.values.size() >=
                   kMaxRuns) {
      return Invalid(absl::StrCat("the range ", Quoted(value),
                                  " must rise, by less than ", kMaxRuns));
    } else {
      for (int64_t step = 0; step <= last - first; ++step) {
        axis.values.push_back(absl::StrCat(first + step));
      }
    }
  }
  std::set<std::string> seen;
  for (const std::string& value : axis.values) {
    if (!seen.insert(value).second) {
      return Invalid(axis.key + " has " + Quoted(value) + " twice; remove one");
    }
  }
  return axis;
}

void Run::Assign(const std::string& setting) {
  absl::string_view rest = setting;
  if (absl::ConsumePrefix(&rest, "target=")) {
    launch.target = std::string(rest);
  } else if (absl::ConsumePrefix(&rest, kEnvironmentPrefix)) {
    environment.emplace_back(rest);
  } else {
    launch.overrides.push_back(setting);
  }
}

StatusOr<Plan> Plan::Make(Settings settings) {
  Plan plan;
  plan.settings_ = std::move(settings);
  std::set<std::string> keys;
  for (const Axis& axis : plan.settings_.axes) {
    if (!keys.insert(absl::AsciiStrToLower(axis.key)).second) {
      return Invalid(axis.key + " is varied twice; join its lists");
    }
    plan.points_ *= axis.values.size();
    if (plan.runs() > kMaxRuns) {
      return Invalid(absl::StrCat("a sweep has at most ", kMaxRuns,
                                  " runs; shorten the lists"));
    }
  }
  if (plan.settings_.trials > 1 && keys.contains("sim.seed")) {
    return Invalid("--trials chooses the seeds; leave it or sim.seed out");
  }
  Status status = CheckLaunchFlags(plan.settings_.base);
  if (status.ok()) status = plan.Fingerprint();
  if (status.ok()) status = plan.CheckValues();
  if (!status.ok()) return status;
  return plan;
}

std::vector<std::string> Plan::Values(size_t point) const {
  std::vector<std::string> values(settings_.axes.size());
  for (size_t i = values.size(); i-- > 0;) {
    const std::vector<std::string>& choices = settings_.axes[i].values;
    values[i] = choices[point % choices.size()];
    point /= choices.size();
  }
  return values;
}

Run Plan::Describe(size_t point) const {
  Run run{settings_.base, {}, ""};
  const std::vector<std::string> values = Values(point);
  for (size_t i = 0; i < values.size(); ++i) {
    run.Assign(settings_.axes[i].key + "=" + values[i]);
  }
  return run;
}

Run Plan::At(size_t index) const {
  Run run = Describe(index / settings_.trials);
  if (settings_.trials > 1) {
    run.launch.overrides.push_back(
        absl::StrCat("sim.seed=", index % settings_.trials + 1));
  }
  const std::string identity =
      absl::StrCat(fingerprints_.at(run.launch.target), "\n",
                   absl::StrJoin(run.launch.overrides, "\n"), "\n\n",
                   absl::StrJoin(run.environment, "\n"));
  run.folder = absl::StrFormat("%s/%016x", settings_.folder,
                               std::hash<std::string>()(identity));
  return run;
}

std::string Plan::Replay(size_t index) const {
  const Run run = At(index);
  std::vector<std::string> words = run.environment;
  if (!words.empty()) words.insert(words.begin(), "env");
  words.insert(words.end(), {"rtshim", "run"});
  for (std::string& word : LaunchArguments(run.launch)) {
    words.push_back(std::move(word));
  }
  std::ranges::transform(words, words.begin(), ShellWord);
  if (!settings_.input.empty())
    words.push_back("<" + ShellWord(settings_.input));
  return absl::StrJoin(words, " ");
}

Status Plan::Fingerprint() {
  const Launch& base = settings_.base;
  const StatusOr<std::string> program = FindProgram(base.command[0]);
  if (!program.ok()) return program.status();
  std::string common =
      absl::StrCat(base.until, "\n", Digest(*program), "\n",
                   Digest(InstalledFile(kRuntimeLibrary)), "\n",
                   Digest(base.calibration), "\n", Digest(settings_.input));
  absl::StrAppend(&common, "\n", base.margin, "\n",
                  absl::StrJoin(base.accepted, ","));
  for (const std::string& word : base.command) {
    absl::StrAppend(&common, "\n", ShellWord(word), " ",
                    settings_.shared_folder ? "" : Digest(word));
  }
  const auto varied = std::ranges::find(settings_.axes, "target", &Axis::key);
  for (const std::string& name : varied != settings_.axes.end()
                                     ? varied->values
                                     : std::vector{base.target}) {
    fingerprints_[name] = common;
    if (name.empty()) continue;
    const StatusOr<Target> target = LoadTarget(name, {});
    if (!target.ok()) return target.status();
    fingerprints_[name] += TargetToToml(*target);
  }
  return OkStatus();
}

// Values that clash only in some points make those points rows with an error.
Status Plan::CheckValues() const {
  // For each axis, its values' first errors; OK once a point has loaded.
  std::vector<std::map<std::string, Status>> verdicts(
      std::max<size_t>(settings_.axes.size(), 1));
  for (size_t point = 0; point < points_; ++point) {
    std::vector<std::string> values = Values(point);
    values.resize(verdicts.size());
    bool settled = true;
    for (size_t i = 0; i < values.size(); ++i) {
      settled &= verdicts[i].contains(values[i]) && verdicts[i][values[i]].ok();
    }
    if (settled) continue;
    Launch launch = Describe(point).launch;
    if (launch.target.empty()) {
      launch.target = kDefaultTarget;
      std::erase_if(launch.overrides, [&](const std::string& setting) {
        const Status alone = LoadTarget(launch.target, {setting}).status();
        return !alone.ok() && MayHoldForBuiltInTarget(setting, alone);
      });
    }
    const Status status = LoadTarget(launch.target, launch.overrides).status();
    if (absl::StrContains(status.message(), "unknown")) return status;
    for (size_t i = 0; i < values.size(); ++i) {
      if (status.ok() || !verdicts[i].contains(values[i])) {
        verdicts[i][values[i]] = status;
      }
    }
  }
  Status status;
  for (const auto& axis : verdicts) {
    for (const auto& [value, verdict] : axis) status.Update(verdict);
  }
  return status;
}

std::string ShellWord(const std::string& word) {
  const bool plain = !word.empty() && std::ranges::all_of(word, [](char c) {
    return absl::ascii_isalnum(c) || absl::StrContains("_-+=.,/:@%", c);
  });
  return plain ? word : "'" + absl::StrReplaceAll(word, {{"'", "'\\''"}}) + "'";
}

}  // namespace rtshim::sweep
