// One run for a question, and what it shows.

#ifndef RTSHIM_CLI_QUESTIONS_TRIAL_H_
#define RTSHIM_CLI_QUESTIONS_TRIAL_H_

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/status.h"
#include "base/verdict.h"
#include "cli/report.h"

namespace rtshim::questions {

// What a run has that the command line has not.
struct Variation {
  std::vector<std::string> settings;  // KEY=VALUE; the key may be env.NAME.
  std::string until;                  // Empty leaves it as it is.
};

struct Trial {
  bool met() const { return verdict == Verdict::kMet; }
  // Whatever the report says, the run is not met, because of `why`.
  void Distrust(const std::string& why);

  // Otherwise neither more speed nor less work can make it met.
  bool MayBeOverloaded() const;
  // What missed its deadline first, or else was nearest to it; null unless the
  // verdict is "missed".
  const Activity* Culprit() const;
  // Why it is not met, in a few words; empty if it is.
  std::string Cause() const;

  Verdict verdict = Verdict::kUnknown;
  std::string fault;      // What is wrong apart from the report's verdict.
  bool is_error = false;  // The fault is rtshim's own error.
  Report report;          // Empty if the run left none.
};

// Gives a trial for each variation. Tests put a formula in place of a program.
using TryAll =
    std::function<StatusOr<std::vector<Trial>>(const std::vector<Variation>&)>;

// A deadline that rtshim takes from a loop's period is a longer one if the loop
// skips releases, and is gone if the thread starves. So `trial` is not met if a
// thread has lost the period that it has in `reference`, which is met, or has a
// longer one that is not the same number of cycles.
void CheckPeriods(const Report& reference, Trial& trial);

}  // namespace rtshim::questions

#endif  // RTSHIM_CLI_QUESTIONS_TRIAL_H_
