#include <absl/functional/bind_front.h>
#include <absl/strings/str_cat.h>

#include <iterator>
#include <memory>

#include "cli/columns.h"
#include "cli/question.h"
#include "cli/questions/search.h"

namespace rtshim {
namespace {

using questions::Range;
using questions::SearchResult;

// A line for each stretch of values with one verdict. Its cause is that of the
// value nearest to the answer.
std::string WhatWasSeen(const Range& range, const SearchResult& result) {
  Lines lines = {{range.key, "runs", "verdict", "cause"}};
  for (auto first = result.trials.begin(); first != result.trials.end();) {
    const auto end =
        std::find_if(first, result.trials.end(), [&](const auto& other) {
          return other.second.verdict != first->second.verdict;
        });
    const auto last = std::prev(end);
    const auto nearest =
        result.best && first->first > *result.best ? first : last;
    lines.push_back(
        {range.values[first->first] +
             (last == first ? "" : " to " + range.values[last->first]),
         absl::StrCat(std::distance(first, end)), NameOf(first->second.verdict),
         nearest->second.Cause()});
    first = end;
  }
  return AlignColumns(lines, Flush::kLeft);
}

std::string Conclusion(const Range& range, const SearchResult& result,
                       size_t above, size_t not_met_above) {
  if (!result.best) {
    return absl::StrCat("None of the ", result.trials.size(), " values of ",
                        range.key, " that were tried is met.\n");
  }
  std::string text =
      absl::StrCat("The least ", range.key,
                   " that is met: ", range.values[*result.best], "\n");
  if (*result.best == 0) text += "That is the lowest value of the range.\n";
  if (not_met_above > 0) {
    absl::StrAppend(&text, "More is not always better: ", not_met_above,
                    " of the ", above, " higher values tried ",
                    not_met_above == 1 ? "is" : "are", " not met.\n");
  } else if (above > 0) {
    absl::StrAppend(&text, "Every higher value that was tried is met too.\n");
  }
  return text;
}

Answer Describe(const Range& range, const SearchResult& result) {
  OutputJson tried = OutputJson::array();
  std::vector<std::string> not_met_above;
  std::vector<const questions::Trial*> in_the_way;
  size_t above = 0;
  for (const auto& [rung, trial] : result.trials) {
    tried.push_back({{"value", range.values[rung]}});
    tried.back().update(CauseJson(trial));
    const bool is_above = result.best && rung > *result.best;
    above += is_above;
    if (is_above && !trial.met()) not_met_above.push_back(range.values[rung]);
    // Far below an answer, a doubt is only what an overload looks like.
    if (!result.best || rung + 1 >= *result.best) in_the_way.push_back(&trial);
  }
  Answer answer{result.verdict(),
                Conclusion(range, result, above, not_met_above.size()) +
                    WhatWasSeen(range, result),
                {{"key", range.key},
                 {"best", result.best ? OutputJson(range.values[*result.best])
                                      : OutputJson()},
                 {"not_met_above", not_met_above},
                 {"tried", tried}}};
  AddDoubts(in_the_way, answer);
  return answer;
}

StatusOr<Answer> Find(const std::vector<std::string>& lists,
                      questions::TrialRunner& runner, size_t width) {
  if (lists.size() > 1) {
    return Failure(
        "--vary: a search varies one key; fix the others with --set, or use "
        "'rtshim sweep'");
  }
  StatusOr<Range> range = questions::ParseRange(lists.front());
  if (!range.ok()) return range.status();
  const auto load = runner.TargetLoader();
  if (!load.ok()) return load.status();
  const Status allowed = questions::KeepAllowed(*range, *load);
  if (!allowed.ok()) return allowed;
  const StatusOr<SearchResult> result = questions::Search(
      *range, absl::bind_front(&questions::TrialRunner::Try, &runner), width);
  if (!result.ok()) return result.status();
  return Describe(*range, *result);
}

}  // namespace

Command AddSearchCommand(CLI::App& parent) {
  auto lists = std::make_shared<std::vector<std::string>>();
  CLI::App* app = parent.add_subcommand(
      "search", "Find the least value of a key that meets every deadline");
  app->footer(
      "Example:\n  rtshim search --vary cpu.clock=100MHz..1.2GHz --until 10s "
      "-- ./app\n\n"
      "The exit status is 0 with an answer, 122 if every value misses, and "
      "otherwise 121.");
  app->add_option("--vary", *lists,
                  "A numeric key of the target or env.NAME, and its range or a "
                  "list A,B,C")
      ->type_name("KEY=LOW..HIGH")
      ->allow_extra_args(false)
      ->required();
  return QuestionCommand(*app,
                         [lists](questions::TrialRunner& runner, size_t width) {
                           return Find(*lists, runner, width);
                         });
}

}  // namespace rtshim
