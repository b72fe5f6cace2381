// Does the runs of a question as a sweep does its own, but in a temporary
// folder that goes when the question is answered or stopped.

#ifndef RTSHIM_CLI_QUESTIONS_TRIAL_RUNNER_H_
#define RTSHIM_CLI_QUESTIONS_TRIAL_RUNNER_H_

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/status.h"
#include "cli/questions/trial.h"
#include "cli/sweep/local.h"
#include "cli/sweep/plan.h"
#include "cli/sweep/signals.h"

namespace rtshim::questions {

class TrialRunner {
 public:
  // `settings` has no axes and no folder.
  static StatusOr<std::unique_ptr<TrialRunner>> Open(sweep::Settings settings,
                                                     int jobs);
  TrialRunner(sweep::Settings settings, int jobs);
  TrialRunner(const TrialRunner&) = delete;
  TrialRunner& operator=(const TrialRunner&) = delete;
  ~TrialRunner();

  // One round of runs, with its progress on standard error.
  StatusOr<std::vector<Trial>> Try(const std::vector<Variation>& variations);

  // Loads the runs' target with one more KEY=VALUE. Without --target, it starts
  // the program to learn what that was built for.
  StatusOr<std::function<Status(const std::string&)>> TargetLoader();

  size_t runs() const { return runs_; }
  // The signal that has made Try() fail, or zero.
  int stop() const { return signals_.stop(); }

 private:
  StatusOr<std::vector<Trial>> Do(std::vector<sweep::Run> runs,
                                  const std::function<void(size_t)>& show);

  sweep::Settings settings_;
  // So that neither a closed terminal nor a closed pipe leaves the folder.
  sweep::Signals signals_{{SIGHUP, SIGPIPE}};
  std::optional<sweep::LocalRunner> runner_;
  std::string folder_;
  size_t started_ = 0;  // Also the run that only shows the target.
  size_t runs_ = 0;
  int rounds_ = 0;
};

}  // namespace rtshim::questions

#endif  // RTSHIM_CLI_QUESTIONS_TRIAL_RUNNER_H_
