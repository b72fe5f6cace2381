// What `rtshim search` and `rtshim headroom` have in common.

#ifndef RTSHIM_CLI_QUESTION_H_
#define RTSHIM_CLI_QUESTION_H_

#include <functional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "cli/json_output.h"
#include "cli/questions/trial.h"
#include "cli/questions/trial_runner.h"

namespace rtshim {

struct Answer {
  Verdict verdict;  // Gives the exit status, as for --check.
  std::string text;
  OutputJson json;  // Without its format and verdict.
};

// Gets what does its runs, and how many of those can go on at once.
using Ask =
    std::function<StatusOr<Answer>(questions::TrialRunner&, size_t width)>;

// Adds the flags, and makes the command that prints what `ask` finds.
Command QuestionCommand(CLI::App& app, Ask ask);

// Of a trial that is not met: its `verdict`, its `cause`, and the `thread` or
// `chain` that misses first.
OutputJson CauseJson(const questions::Trial& trial);

// Adds the doubts of those `trials` that are unknown, each once, with their
// remedies.
void AddDoubts(const std::vector<const questions::Trial*>& trials,
               Answer& answer);

}  // namespace rtshim

#endif  // RTSHIM_CLI_QUESTION_H_
