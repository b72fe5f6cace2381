// The runs of a sweep: one for each trial of each point of the product of the
// varied values. The last axis changes fastest.
//
// A run's folder is named after everything that decides its result: its
// settings, and the contents of the program, the target, the runtime and the
// files that the command names. So a sweep that is started again finds exactly
// the results that still hold, even if its lists have grown.

#ifndef RTSHIM_CLI_SWEEP_PLAN_H_
#define RTSHIM_CLI_SWEEP_PLAN_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "base/status.h"
#include "base/time.h"
#include "cli/launch.h"

namespace rtshim::sweep {

inline constexpr size_t kMaxRuns = 1'000'000;
inline constexpr char kEnvironmentPrefix[] = "env.";

// `key` is a key of the target, "target", or "env.NAME".
struct Axis {
  std::string key;
  std::vector<std::string> values;
};

// "cpu.cores=1,2,4", "sim.seed=1..100", "threads.0.affinity=[0],[0,1]".
StatusOr<Axis> ParseAxis(const std::string& text);

struct Run {
  // KEY=VALUE, with the key of an Axis.
  void Assign(const std::string& setting);

  Launch launch;
  std::vector<std::string> environment;  // NAME=VALUE.
  std::string folder;
};

struct Settings {
  Launch base;
  std::vector<Axis> axes;
  int trials = 1;
  std::string input;   // The file on every run's standard input, if any.
  std::string folder;  // Holds the folders of the runs.
  Duration timeout = Duration::Infinite();  // Of one run, in host time.
  bool shared_folder = false;  // Runs work in the current folder itself.
};

class Plan {
 public:
  // Fails for a value that no point can have.
  static StatusOr<Plan> Make(Settings settings);

  const Settings& settings() const { return settings_; }
  size_t points() const { return points_; }
  size_t runs() const { return points_ * settings_.trials; }
  // One for each axis.
  std::vector<std::string> Values(size_t point) const;
  // The trials of a point are next to each other.
  Run At(size_t run) const;
  // A shell command that repeats the run.
  std::string Replay(size_t run) const;

 private:
  Run Describe(size_t point) const;
  Status CheckValues() const;
  Status Fingerprint();

  Settings settings_;
  size_t points_ = 1;
  std::map<std::string, std::string> fingerprints_;  // By target.
};

// `word` as a POSIX shell reads it back.
std::string ShellWord(const std::string& word);

}  // namespace rtshim::sweep

#endif  // RTSHIM_CLI_SWEEP_PLAN_H_
