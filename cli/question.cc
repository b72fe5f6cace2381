#include "cli/question.h"

#include <absl/strings/str_cat.h>

#include <iostream>
#include <map>
#include <memory>
#include <utility>

#include "cli/runs_options.h"

namespace rtshim {
namespace {

struct Options {
  RunsOptions runs;
  bool json = false;
};

StatusOr<int> Run(Options& options, const Ask& ask) {
  const Status completed = options.runs.Complete();
  if (!completed.ok()) return completed;
  auto runner =
      questions::TrialRunner::Open(options.runs.settings, options.runs.jobs);
  if (!runner.ok()) return runner.status();
  const StatusOr<Answer> answer = ask(**runner, options.runs.jobs);
  if (const int stop = (*runner)->stop()) return 128 + stop;
  if (!answer.ok()) return answer.status();
  OutputJson json = {{"format", 1},
                     {"verdict", NameOf(answer->verdict)},
                     {"runs", (*runner)->runs()}};
  json.update(answer->json);
  runner->reset();  // From here on, a signal may end this process.
  std::cout << (options.json ? Printed(json) : answer->text);
  return StatusOf(answer->verdict);
}

}  // namespace

Command QuestionCommand(CLI::App& app, Ask ask) {
  auto options = std::make_shared<Options>();
  AddRunsOptions(app, options->runs);
  app.add_flag("--json", options->json, "Print JSON instead of text");
  return {&app, [options, ask = std::move(ask)] { return Run(*options, ask); },
          &options->runs.settings.base.command};
}

OutputJson CauseJson(const questions::Trial& trial) {
  OutputJson json = {{"verdict", NameOf(trial.verdict)}};
  if (!trial.met()) json["cause"] = trial.Cause();
  if (const Activity* culprit = trial.Culprit()) {
    json[culprit->kind()] = culprit->name;
    if (!culprit->is_chain) json["id"] = culprit->id;
  }
  return json;
}

void AddDoubts(const std::vector<const questions::Trial*>& trials,
               Answer& answer) {
  std::map<std::string, ReportedDoubt> doubts;
  for (const questions::Trial* trial : trials) {
    if (trial->verdict != Verdict::kUnknown) continue;
    for (const ReportedDoubt& doubt : trial->report.doubts)
      doubts[doubt.id] = doubt;
  }
  answer.json["doubts"] = OutputJson::array();
  if (!doubts.empty()) answer.text += "Doubts, which --accept ID waives:\n";
  for (const auto& [id, doubt] : doubts) {
    answer.json["doubts"].push_back(
        {{"id", id}, {"text", doubt.text}, {"remedy", doubt.remedy}});
    absl::StrAppend(&answer.text, "  ", id, ": ", doubt.text,
                    "\n    remedy: ", doubt.remedy, "\n");
  }
}

}  // namespace rtshim
