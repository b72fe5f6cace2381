#include "cli/sweep/local.h"

#include <absl/strings/str_cat.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <utility>

#include "base/output_name.h"
#include "base/units.h"
#include "cli/sweep/progress.h"
#include "cli/sweep/result.h"
#include "cli/sweep/workspace.h"
#include "target/loader.h"

namespace rtshim::sweep {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using std::chrono::milliseconds;

bool Redirect(int stream, const std::string& path, int flags) {
  const int file = open(path.c_str(), flags, 0666);
  return file == stream || (dup2(file, stream) >= 0 && close(file) == 0);
}

// The workspace has no copy of what is above it.
void AnchorPaths(Launch& launch) {
  for (std::string& word : launch.command) {
    std::error_code ignored;
    if (word.starts_with("../") && fs::exists(word, ignored)) {
      word = fs::absolute(word);
    }
  }
  if (!launch.target.empty() && FindPreset(launch.target) == nullptr) {
    launch.target = fs::absolute(launch.target);
  }
  if (!launch.calibration.empty()) {
    launch.calibration = fs::absolute(launch.calibration);
  }
}

// In the child.
[[noreturn]] void Become(Run run, const std::string& input,
                         const fs::path& folder) {
  const int output = O_WRONLY | O_CREAT | O_TRUNC;
  const rlimit no_core = {0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  AnchorPaths(run.launch);
  run.launch.report =
      EscapeOutputName(fs::absolute(run.folder + "/report.json"));
  run.launch.quiet = true;
  // They would hide the program's status, and write one file from every run.
  unsetenv("RTSHIM_CHECK");
  unsetenv("RTSHIM_JUNIT");
  for (std::string& variable : run.environment) putenv(variable.data());
  if (Redirect(STDERR_FILENO, run.folder + "/stderr", output) &&
      Redirect(STDOUT_FILENO, run.folder + "/stdout", output) &&
      Redirect(STDIN_FILENO, input.empty() ? "/dev/null" : input, O_RDONLY) &&
      chdir(folder.c_str()) == 0) {
    setenv("PWD", folder.c_str(), /*replace=*/1);
    const std::string error(Execute(run.launch).message());
    std::fprintf(stderr, "rtshim: %s\n", error.c_str());
  } else {
    std::perror("rtshim: cannot start the run");
  }
  _exit(kOwnError);
}

}  // namespace

// A place for one run at a time.
class LocalRunner::Slot {
 public:
  Slot() = default;
  Slot(const Slot&) = delete;
  Slot& operator=(const Slot&) = delete;
  ~Slot() {
    if (busy()) Reap();
  }

  bool busy() const { return pid_ != 0; }

  void Start(const Run& run, const Settings& settings, const Signals& signals) {
    folder_ = run.folder;
    fs::remove_all(folder_);
    fs::create_directory(folder_);
    if (!workspace_ && !settings.shared_folder) {
      workspace_.emplace(fs::absolute(folder_ + ".work"));
    }
    started_ = Clock::now();
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0)
      throw std::system_error(errno, std::generic_category(), "fork");
    setpgid(child, child);  // On both sides, since either may come first.
    if (child == 0) {
      prctl(PR_SET_PDEATHSIG, SIGKILL);
      if (getppid() != parent) _exit(kOwnError);
      signals.Restore();
      Become(run, settings.input,
             workspace_ ? workspace_->path() : fs::current_path());
    }
    pid_ = child;
  }

  // Saves the result, and is free again, if the run is over.
  Status Poll(Duration timeout, Signals& signals) {
    siginfo_t ended{};
    waitid(P_PID, pid_, &ended, WEXITED | WNOHANG | WNOWAIT);
    const bool late =
        ended.si_pid == 0 &&
        Clock::now() - started_ > std::chrono::nanoseconds(timeout.nanos());
    if (ended.si_pid == 0 && !late) return OkStatus();
    const int status = Reap();
    Result result = Examine(folder_, status);
    if (late) {
      result = {
          "timeout", "it ran for more than " + FormatDuration(timeout), {}};
    } else if (WIFSIGNALED(status) &&
               (WTERMSIG(status) == SIGTERM || WTERMSIG(status) == SIGINT)) {
      // Whoever stops the sweep, such as Slurm, may reach the run first.
      signals.Sleep(milliseconds(200));
      if (signals.stop() != 0) return OkStatus();
    }
    if (workspace_) workspace_->Collect(folder_ + "/files");
    return SaveResult(folder_, result, timeout);
  }

 private:
  // Also ends what the program has left behind.
  int Reap() {
    int status = 0;
    kill(-pid_, SIGKILL);
    waitpid(std::exchange(pid_, 0), &status, 0);
    return status;
  }

  pid_t pid_ = 0;
  std::string folder_;
  Clock::time_point started_;
  std::optional<Workspace> workspace_;
};

int LocalCores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores)
                                                         : 1;
}

LocalRunner::LocalRunner(const Settings& settings, int jobs, Signals& signals)
    : settings_(settings), signals_(signals), slots_(jobs) {}

LocalRunner::~LocalRunner() = default;

Status LocalRunner::Do(size_t count, const std::function<Run(size_t)>& run_at,
                       const std::function<void(size_t)>& show) try {
  for (size_t next = 0; signals_.stop() == 0; signals_.Wait(milliseconds(50))) {
    for (Slot& slot : slots_) {
      if (slot.busy()) {
        const Status saved = slot.Poll(settings_.timeout, signals_);
        if (!saved.ok()) return saved;
      }
      if (!slot.busy() && next < count && signals_.stop() == 0) {
        slot.Start(run_at(next++), settings_, signals_);
      }
    }
    const size_t busy = std::ranges::count_if(slots_, &Slot::busy);
    if (busy == 0) break;
    show(count - next + busy);
  }
  return OkStatus();
} catch (const std::system_error& error) {
  return Failure(absl::StrCat(
      error.what(), "; give the same command again once that is mended"));
}

Status RunLocally(const Plan& plan, const std::vector<size_t>& runs, int jobs,
                  Signals& signals) {
  Progress progress(plan.runs(), runs.size());
  return LocalRunner(plan.settings(), jobs, signals)
      .Do(
          runs.size(), [&](size_t i) { return plan.At(runs[i]); },
          [&](size_t left) { progress.Show(left); });
}

}  // namespace rtshim::sweep
