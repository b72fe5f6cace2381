#include "cli/launch.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <sys/personality.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <utility>

#include "annotate/binary/process.h"
#include "base/output_name.h"
#include "base/text.h"
#include "base/units.h"
#include "base/verdict.h"
#include "cli/files.h"
#include "cli/program.h"
#include "target/loader.h"

namespace rtshim {
namespace {

namespace fs = std::filesystem;

constexpr unsigned kQueryPersonality = 0xFFFFFFFF;

void Export(const char* name, const std::string& value) {
  if (!value.empty()) setenv(name, value.c_str(), /*replace=*/1);
}

// The program may change its folder before it reads or writes these.
void ExportPath(const char* name, const std::string& path) {
  std::error_code ignored;
  if (!path.empty()) Export(name, fs::absolute(path, ignored));
}

// Only the user's part of the name may hold a %p for the runtime to expand.
void ExportOutput(const char* variable, const std::string& name) {
  std::error_code ignored;
  const fs::path folder = EscapeOutputName(fs::current_path(ignored));
  if (!name.empty()) Export(variable, folder / name);
}

Status ExportOutputs(const Launch& launch) {
  std::vector<std::string> paths;
  for (const auto& [variable, name] : {
           std::pair("RTSHIM_REPORT", launch.report),
           {"RTSHIM_TRACE", launch.trace},
           {"RTSHIM_HTML", launch.html},
           {"RTSHIM_PROFILE", launch.profile},
           {"RTSHIM_JUNIT", launch.junit},
           {"RTSHIM_JOB_TRACE", launch.job_trace},
       }) {
    ExportOutput(variable, name);
    // The program keeps this process's id.
    paths.push_back(ExpandOutputName(name, getpid()));
  }
  return CheckOutputFiles(paths, LaunchInputs(launch));
}

void Prepend(const char* name, const std::string& item) {
  const char* old = std::getenv(name);
  Export(name, old == nullptr || *old == '\0' ? item : item + ":" + old);
}

Status ExportTarget(const Launch& launch) {
  for (const std::string& setting : launch.overrides) {
    if (setting.empty() || setting.find('\n') != std::string::npos) {
      return Failure(absl::StrCat("--set: ", Quoted(setting),
                                  " is not one line of KEY=VALUE"));
    }
  }
  Export("RTSHIM_SET", absl::StrJoin(launch.overrides, "\n"));
  // Only the runtime knows which target a program was built for.
  if (launch.target.empty()) return OkStatus();

  const bool is_file = FindPreset(launch.target) == nullptr;
  std::error_code ignored;
  if (is_file && fs::is_other(launch.target, ignored)) {
    return Failure(
        launch.target +
        ": a target is read more than once, so it must be a regular file");
  }
  (is_file ? ExportPath : Export)("RTSHIM_TARGET", launch.target);
  return LoadTarget(launch.target, launch.overrides).status();
}

Status ExportRuntime() {
  const fs::path library = InstalledFile(kRuntimeLibrary);
  const std::string path = library;
  if (access(path.c_str(), R_OK) != 0) {
    return Failure(absl::StrCat(path, ": ", std::strerror(errno),
                                "; install rtshim again"));
  }
  if (path.find_first_of(":;") != std::string::npos) {
    return Failure(
        path +
        ": the dynamic loader takes no ':' or ';' in a path; install rtshim in "
        "another folder");
  }
  if (path.find(' ') == std::string::npos) {
    Prepend("LD_PRELOAD", path);
  } else {  // LD_PRELOAD splits at spaces, and the search path does not.
    Prepend("LD_LIBRARY_PATH", library.parent_path());
    Prepend("LD_PRELOAD", library.filename());
  }
  return OkStatus();
}

}  // namespace

Status CheckLaunchFlags(const Launch& launch) {
  Status status;
  const auto check = [&](const char* flag, const std::string& text,
                         auto parse) {
    const auto value = parse(text);
    if (text.empty() || value.ok()) return;
    status.Update(Failure(absl::StrCat(flag, ": ", value.status().message())));
  };
  check("--until", launch.until,
        [](const std::string& text) { return ParseDuration(text); });
  check("--margin", launch.margin, ParseMargin);
  check("--accept", absl::StrJoin(launch.accepted, ","), ParseDoubts);
  return status;
}

std::vector<std::string> LaunchArguments(const Launch& launch) {
  std::vector<std::string> words;
  const auto add = [&](const char* flag, const std::string& value) {
    if (!value.empty()) words.insert(words.end(), {flag, value});
  };
  add("--target", launch.target);
  for (const std::string& setting : launch.overrides) add("--set", setting);
  add("--until", launch.until);
  add("--calibration", launch.calibration);
  add("--margin", launch.margin);
  for (const std::string& id : launch.accepted) add("--accept", id);
  words.emplace_back("--");
  words.insert(words.end(), launch.command.begin(), launch.command.end());
  return words;
}

std::vector<std::string> LaunchInputs(const Launch& launch) {
  std::vector<std::string> inputs = launch.command;
  inputs.insert(inputs.end(), {FindProgram(launch.command[0]).value_or(""),
                               launch.target, launch.calibration});
  return inputs;
}

Status Execute(const Launch& launch) {
  const StatusOr<std::string> program = FindProgram(launch.command[0]);
  if (!program.ok()) return program.status();
  Status status = ExportTarget(launch);
  status.Update(CheckLaunchFlags(launch));
  status.Update(ExportOutputs(launch));
  status.Update(ExportRuntime());
  if (!status.ok()) return status;
  if (!launch.until.empty()) {
    Export("RTSHIM_UNTIL", FormatDurationExactly(*ParseDuration(launch.until)));
  }
  ExportPath("RTSHIM_CALIBRATION", launch.calibration);
  Export("RTSHIM_MARGIN", launch.margin);
  Export("RTSHIM_ACCEPT", absl::StrJoin(launch.accepted, ","));
  Export("RTSHIM_CHECK", launch.check ? "1" : "");
  Export("RTSHIM_FAIL_ON_MISS", launch.fail_on_miss ? "1" : "");
  Export("RTSHIM_QUIET", launch.quiet ? "1" : "");
  // Only this process writes the report, not the programs that it starts.
  Export("RTSHIM_OWNER", absl::StrCat(getpid()));
  // Addresses repeat from run to run. Where that is refused, the run goes on.
  personality(personality(kQueryPersonality) | ADDR_NO_RANDOMIZE);

  std::vector<std::string> words = launch.command;
  execv(program->c_str(), annotate::ArgumentVector(words).data());
  return Failure(
      absl::StrCat(*program, ": cannot run it: ", std::strerror(errno)));
}

}  // namespace rtshim
