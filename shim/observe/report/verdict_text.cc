#include "shim/observe/report/verdict_text.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>

#include "base/units.h"

namespace rtshim {
namespace {

constexpr size_t kMostCausesShown = 3;

}  // namespace

std::string MarginText(const Margin& margin) {
  // Rounded down, so that it never seems to reach a margin that it lacks.
  return absl::StrFormat(
      "%.1f%% (%s%s)", std::floor(margin.share * 1000) / 10,
      margin.slack < Duration() ? "-" : "",
      FormatDuration(std::max(margin.slack, Duration() - margin.slack)));
}

std::string VerdictText(const Judgement& judgement, const Demands& demands) {
  std::string text = NameOf(judgement.verdict);
  if (!judgement.closest) return text + "; no deadline was checked";
  const Checked& closest = judgement.checked[*judgement.closest];
  absl::StrAppend(
      &text, "; the least margin is ", MarginText(closest.jobs->least_margin()),
      ", in ", closest.is_chain ? "chain " : "thread ", Quoted(closest.name));
  if (demands.margin_percent > 0)
    absl::StrAppendFormat(&text, "; %g%% is demanded", demands.margin_percent);
  return text;
}

std::string CausesText(const Finding& finding) {
  const auto& causes = finding.causes;
  const size_t shown = std::min(causes.size(), kMostCausesShown);
  return absl::StrCat(absl::StrJoin(std::span(causes).first(shown), "; "),
                      shown < causes.size() ? "; and more" : "");
}

std::string DoubtLines(const Judgement& judgement) {
  std::string text;
  for (const Finding& finding : judgement.doubts) {
    absl::StrAppend(&text, "  doubt         ", IdOf(finding.doubt), ": ",
                    CausesText(finding), "\n",
                    "                remedy: ", RemedyOf(finding.doubt), "\n");
  }
  for (const Finding& finding : judgement.accepted) {
    absl::StrAppend(&text, "  accepted      ", IdOf(finding.doubt), ": ",
                    CausesText(finding), "\n");
  }
  return text;
}

}  // namespace rtshim
