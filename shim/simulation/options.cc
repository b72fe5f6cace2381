
#include "shim/simulation/options.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <array>
#include <climits>
#include <string_view>
#include <utility>
#include <vector>

#include "base/host/call.h"
#include "base/host/environment.h"
#include "base/host/process.h"
#include "base/output_name.h"
#include "base/units.h"
#include "base/verdict.h"
#include "target/loader.h"

namespace rtshim {

namespace {

using host::Environment;

bool Flag(const std::string& name) {
  const std::string value = Environment(name);
  return !value.empty() && value != "0";
}

// The program may change its directory before the file is written.
std::string Absolute(const std::string& path) {
  std::array<char, PATH_MAX> directory{};
  if (path.empty() || path.front() == '/' ||
      host::Call(SYS_getcwd, directory.data(), directory.size()) < 0) {
    return path;
  }
  return absl::StrCat(directory.data(), "/", path);
}

std::string OutputPath(const std::string& variable) {
  return Absolute(ExpandOutputName(Environment(variable), host::ProcessId()));
}

StatusOr<Demands> ReadDemands() {
  const StatusOr<DoubtSet> accepted = ParseDoubts(Environment("RTSHIM_ACCEPT"));
  if (!accepted.ok())
    return Failure("RTSHIM_ACCEPT: " + accepted.status().message());
  const std::string text = Environment("RTSHIM_MARGIN");
  const StatusOr<double> margin = ParseMargin(text.empty() ? "0" : text);
  if (!margin.ok())
    return Failure("RTSHIM_MARGIN: " + margin.status().message());
  return Demands{*margin, *accepted};
}

StatusOr<Target> ChooseTarget(const char* built_for) {
  const std::string name = Environment("RTSHIM_TARGET");
  const std::vector<std::string> overrides =
      absl::StrSplit(Environment("RTSHIM_SET"), '\n', absl::SkipWhitespace());
  if (!name.empty()) return LoadTarget(name, overrides);
  return built_for != nullptr ? ParseTarget(built_for, overrides)
                              : LoadTarget(kDefaultTarget, overrides);
}

}  // namespace

bool ListsTests(const char* const* arguments) {
  // Of GoogleTest, Catch2, doctest and Boost.Test.
  constexpr std::string_view kFlags[] = {
      "--gtest_list_tests", "--list-tests",      "--list-test-names-only",
      "--list-reporters",   "--list-test-cases", "--list-test-suites",
      "--list_content"};
  for (; *arguments != nullptr; ++arguments) {
    const std::string_view word = *arguments;
    if (std::ranges::count(kFlags, word.substr(0, word.find('='))) > 0)
      return true;
  }
  return false;
}

StatusOr<Options> OptionsFromEnvironment(const char* built_for) {
  StatusOr<Target> target = ChooseTarget(built_for);
  if (!target.ok()) return target.status();
  Options options;
  options.target = *std::move(target);
  options.report_path = OutputPath("RTSHIM_REPORT");
  options.trace_path = OutputPath("RTSHIM_TRACE");
  options.html_path = OutputPath("RTSHIM_HTML");
  options.calibration_path = Absolute(Environment("RTSHIM_CALIBRATION"));
  options.profile_path = OutputPath("RTSHIM_PROFILE");
  options.junit_path = OutputPath("RTSHIM_JUNIT");
  options.job_trace_path = OutputPath("RTSHIM_JOB_TRACE");
  options.tally_path = Environment("RTSHIM_TALLY");
  options.terms_path = Environment("RTSHIM_TERMS");
  options.quiet = Flag("RTSHIM_QUIET");
  options.fail_on_miss = Flag("RTSHIM_FAIL_ON_MISS");
  options.check = Flag("RTSHIM_CHECK");
  const StatusOr<Demands> demands = ReadDemands();
  if (!demands.ok()) return demands.status();
  options.demands = *demands;
  if (const std::string text = Environment("RTSHIM_UNTIL"); !text.empty()) {
    const StatusOr<Duration> until = ParseDuration(text);
    if (!until.ok()) {
      return Failure(absl::StrCat("RTSHIM_UNTIL: ", until.status().message()));
    }
    options.until = *until;
  }
  return options;
}

}  // namespace rtshim
