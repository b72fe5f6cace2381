#include "shim/observe/report/chain_stages.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "base/units.h"

namespace rtshim {

std::vector<StageFigures> WorstStages(Simulation& simulation,
                                      const Chains::Chain& chain) {
  std::vector<StageFigures> stages;
  for (const Leg& leg : chain.worst) {
    Duration left = leg.to - leg.taken;
    const auto take = [&](Duration part) {
      part = std::min(part, left);
      left -= part;
      return part;
    };
    stages.push_back({simulation.DisplayName(*leg.task), leg.task->id,
                      leg.to - leg.from, leg.taken - leg.from,
                      take(leg.usage.cpu), take(leg.usage.ready),
                      take(leg.usage.blocked), left});
  }
  return stages;
}

std::string StageText(const StageFigures& stage) {
  const std::pair<Duration, const char*> parts[] = {
      {stage.waiting, "waiting to be taken"},
      {stage.running, "running"},
      {stage.preempted, "preempted"},
      {stage.blocked, "blocked"},
      {stage.os, "interrupts and switches"}};
  std::vector<std::string> words;
  for (const auto& [time, what] : parts) {
    if (time.nanos() > 0)
      words.push_back(absl::StrCat(FormatDuration(time), " ", what));
  }
  return absl::StrJoin(words, ", ");
}

}  // namespace rtshim
