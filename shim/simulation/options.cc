
#include "shim/simulation/options.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <array>
#include <climits>
#include <utility>
#include <vector>

#include "base/host/call.h"
#include "base/host/environment.h"
#include "base/units.h"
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

StatusOr<Target> ChooseTarget(const char* built_for) {
  const std::string name = Environment("RTSHIM_TARGET");
  const std::vector<std::string> overrides =
      absl::StrSplit(Environment("RTSHIM_SET"), '\n', absl::SkipWhitespace());
  if (!name.empty()) return LoadTarget(name, overrides);
  return built_for != nullptr ? ParseTarget(built_for, overrides)
                              : LoadTarget(kDefaultTarget, overrides);
}

}  // namespace

StatusOr<Options> OptionsFromEnvironment(const char* built_for) {
  StatusOr<Target> target = ChooseTarget(built_for);
  if (!target.ok()) return target.status();
  Options options;
  options.target = *std::move(target);
  options.report_path = Absolute(Environment("RTSHIM_REPORT"));
  options.trace_path = Absolute(Environment("RTSHIM_TRACE"));
  options.html_path = Absolute(Environment("RTSHIM_HTML"));
  options.calibration_path = Absolute(Environment("RTSHIM_CALIBRATION"));
  options.profile_path = Absolute(Environment("RTSHIM_PROFILE"));
  options.tally_path = Environment("RTSHIM_TALLY");
  options.terms_path = Environment("RTSHIM_TERMS");
  options.quiet = Flag("RTSHIM_QUIET");
  options.fail_on_miss = Flag("RTSHIM_FAIL_ON_MISS");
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
