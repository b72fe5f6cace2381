// Trials for tests, of a program with one periodic thread.

#ifndef RTSHIM_CLI_QUESTIONS_TEST_TRIALS_H_
#define RTSHIM_CLI_QUESTIONS_TEST_TRIALS_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "cli/questions/trial.h"

namespace rtshim::questions {

inline Trial TrialOf(Verdict verdict, int64_t period = 1000) {
  Trial trial;
  trial.verdict = verdict;
  trial.report.outcome = "exit";
  trial.report.clock_hertz = 1'000'000;
  Activity& thread = trial.report.activities.emplace_back();
  thread.name = "loop";
  thread.period = thread.deadline = period;
  thread.misses = verdict == Verdict::kMissed ? 1 : 0;
  return trial;
}

// `formula` gets the number that the variation's last setting has, or 1.
inline TryAll TryBy(const std::function<Trial(double)>& formula) {
  return [formula](const std::vector<Variation>& variations) {
    std::vector<Trial> trials;
    for (const Variation& variation : variations) {
      const std::string last =
          variation.settings.empty() ? "=1" : variation.settings.back();
      trials.push_back(formula(std::stod(last.substr(last.find('=') + 1))));
    }
    return trials;
  };
}

}  // namespace rtshim::questions

#endif  // RTSHIM_CLI_QUESTIONS_TEST_TRIALS_H_
