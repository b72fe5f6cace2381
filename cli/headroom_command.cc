#include <absl/functional/bind_front.h>
#include <absl/strings/str_cat.h>

#include "cli/columns.h"
#include "cli/question.h"
#include "cli/questions/headroom.h"
#include "cli/questions/ladder.h"

namespace rtshim {
namespace {

using questions::Headroom;
using Scope = Headroom::Scope;

std::vector<std::string> Line(const Headroom& headroom) {
  const std::string subject =
      headroom.scope == Scope::kAll ? "all threads"
      : headroom.scope == Scope::kName
          ? absl::StrCat("all ", headroom.ids.size(), " ", headroom.name)
          : absl::StrCat(headroom.ids.front(), " ", headroom.name);
  if (!headroom.factor) return {subject, "none", headroom.limit->Cause()};
  const std::string factor = questions::FormatRung(*headroom.factor);
  if (!headroom.limit) return {subject, factor + " or more", "-"};
  return {subject, factor, headroom.limit->Cause()};
}

void AddJson(const Headroom& headroom, OutputJson& json) {
  OutputJson entry = {{"name", headroom.name}};
  if (headroom.scope == Scope::kThread) entry["id"] = headroom.ids.front();
  if (headroom.scope == Scope::kName) entry["ids"] = headroom.ids;
  entry["factor"] = OrNull(headroom.factor);
  entry["limit"] = headroom.limit ? CauseJson(*headroom.limit) : OutputJson();
  if (headroom.scope == Scope::kAll) {
    entry.erase("name");
    json["all"] = entry;
  } else {
    const bool stands_in =
        std::ssize(headroom.ids) > questions::kMostNamesakesApart;
    if (headroom.scope == Scope::kName) json["groups"].push_back(entry);
    if (headroom.scope == Scope::kThread || stands_in)
      json["threads"].push_back(entry);
  }
}

std::string Heading(const questions::Trial& baseline) {
  if (baseline.met()) {
    return "Every deadline is met. Work may grow by these factors:\n";
  }
  return absl::StrCat("The verdict is already ", NameOf(baseline.verdict), ": ",
                      baseline.Cause(), ".\n");
}

StatusOr<Answer> Find(questions::TrialRunner& runner, size_t width) {
  const StatusOr<questions::HeadroomResult> result = questions::FindHeadroom(
      absl::bind_front(&questions::TrialRunner::Try, &runner), width);
  if (!result.ok()) return result.status();
  const questions::Trial& baseline = result->baseline;
  Answer answer{
      baseline.verdict,
      Heading(baseline),
      {{"threads", OutputJson::array()}, {"groups", OutputJson::array()}}};
  Lines lines = {{"work of", "factor", "what stops it"}};
  std::vector<const questions::Trial*> in_the_way;
  bool has_factor = false;
  for (const Headroom& headroom : result->headrooms) {
    lines.push_back(Line(headroom));
    AddJson(headroom, answer.json);
    has_factor |= headroom.factor.has_value();
    if (headroom.limit) in_the_way.push_back(&*headroom.limit);
  }
  if (!baseline.met()) {
    answer.text +=
        has_factor ? "It is met if work shrinks to these factors:\n"
        : baseline.MayBeOverloaded()
            ? "No factor makes it met.\n"
            : "There is no factor until that is mended or accepted.\n";
  }
  if (has_factor) answer.text += AlignColumns(lines, Flush::kLeft);
  AddDoubts(in_the_way, answer);
  return answer;
}

}  // namespace

Command AddHeadroomCommand(CLI::App& parent) {
  CLI::App* app = parent.add_subcommand(
      "headroom", "Find by how much each thread's work may grow");
  app->footer(
      "Example:\n  rtshim headroom --until 10s --margin 10 -- ./app\n\n"
      "The exit status is the verdict of the program as it is: 0 met, 122 "
      "missed, 121 unknown.");
  return QuestionCommand(*app, Find);
}

}  // namespace rtshim
