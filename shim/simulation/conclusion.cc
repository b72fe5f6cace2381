// The end of a run: its last jobs, its verdict and its exit status.

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <utility>

#include "base/host/process.h"
#include "base/text.h"
#include "shim/simulation/simulation.h"

namespace rtshim {
namespace {

using Cause = Ending::Cause;

// Empty unless the program has failed.
std::string FailureOf(const Ending& ending) {
  switch (ending.cause) {
    case Cause::kSignal:
      return absl::StrCat("signal ", ending.status, " ended the program");
    case Cause::kDeadlock:
      return "the program ended in a deadlock";
    case Cause::kError:
      return "the run ended in an error";
    default:
      return ending.status == 0
                 ? ""
                 : absl::StrCat("the program exited with status ",
                                ending.status);
  }
}

}  // namespace

bool Simulation::WouldExecLoseResults() const {
  return had_earlier_program_ || host_waits_.ever_had_relatives() ||
         std::ranges::any_of(process_.threads(), [](const Thread& thread) {
           return thread.jobs.checked() || (thread.pacing != nullptr &&
                                            !thread.pacing->concerns().empty());
         });
}

void Simulation::CloseAccounts(const Ending& ending) {
  kernel_.SettleAll();
  kernel_.EndJobs(ending.cause == Cause::kExit ? &executor_.current()
                                               : nullptr);
  meter_.Close();
}

void Simulation::JudgeRun(const Ending& ending) {
  Judge judge(kernel_, [this](const Task& task) { return DisplayName(task); });
  if (const std::string failure = FailureOf(ending); !failure.empty())
    judge.AddDoubt(Doubt::kProgramFailed, failure);
  if (host_waits_.ever_had_relatives())
    judge.AddDoubt(Doubt::kChildProcess, "a child process was left out");
  if (had_earlier_program_)
    judge.AddDoubt(Doubt::kChildProcess,
                   "what ran before an exec was left out");
  if (meter_.charges_host_time()) {
    judge.AddDoubt(Doubt::kHostTime,
                   "the program's code was charged host time");
  } else if (!rebuilt_) {
    judge.AddDoubt(Doubt::kFreeCode, "the program's code took no time");
  }
  judgement_ = judge.Decide(options_.demands);
  if (options_.fail_on_miss && is_owner() && judgement_.checked.empty() &&
      !has_only_listed() && ending.cause != Cause::kError) {
    Warn(
        "--fail-on-miss had no deadline to check; declare one in [[threads]], "
        "or use --check");
  }
}

bool Simulation::ChainsHaveThreads() {
  for (const Chains::Chain& chain : kernel_.chains().all()) {
    const auto empty = std::ranges::find_if(
        chain.stages, [](const auto& stage) { return stage.tasks.empty(); });
    if (empty == chain.stages.end()) continue;
    std::set<std::string> names;
    for (const Thread& thread : process_.threads()) {
      constexpr size_t kMostNames = 20;
      if (names.size() < kMostNames) names.insert(DisplayName(thread));
    }
    messages_.Print(absl::StrCat(
        "rtshim: the chain ", Quoted(chain.settings.name), " names ",
        Quoted(chain.settings.threads[empty - chain.stages.begin()]),
        ", which matched no thread; the threads are ",
        absl::StrJoin(names, ", "), "\n"));
    return false;
  }
  return true;
}

// `status` is the program's.
int Simulation::ApplyChecks(int status) {
  if (options_.check && is_owner() && !has_only_listed()) {
    const Verdict verdict = judgement_.verdict;
    status = StatusOf(verdict);
    if (status != 0 && options_.quiet)
      messages_.Print(absl::StrCat("rtshim: the verdict is ", NameOf(verdict),
                                   " (--check)\n"));
  }
  const auto has_missed = [](const Checked& one) {
    return one.jobs->misses() > 0;
  };
  if (status != 0 || !options_.fail_on_miss ||
      std::ranges::none_of(judgement_.checked, has_missed))
    return status;
  messages_.Print("rtshim: a deadline was missed (--fail-on-miss)\n");
  return StatusOf(Verdict::kMissed);
}

void Simulation::End(const Ending& ending) {
  if (is_rehearsal()) rehearsals_.End({});
  executor_.Pause();
  const bool is_programs_end =
      ending.cause == Cause::kExit || ending.cause == Cause::kSignal;
  bool has_failed = false;
  // Only once: a fault while reporting comes back here.
  const Reporter report = std::exchange(reporter_, nullptr);
  if (report) {
    executor_.RunAside([&] {
      if (!is_programs_end) executor_.FlushProgramOutput();
      CloseAccounts(ending);
      JudgeRun(ending);
      const bool saw_all = is_owner() && !has_only_listed() &&
                           FailureOf(ending).empty() &&
                           !host_waits_.ever_had_relatives();
      has_failed = saw_all && !ChainsHaveThreads();
      has_failed |=
          !report(has_failed ? Ending{Cause::kError, kErrorStatus} : ending);
    });
  }
  if (ending.cause == Cause::kSignal &&
      !(report && options_.check && is_owner()))
    host::DieBy(ending.status);
  if (has_failed) host::Exit(kErrorStatus);
  host::Exit(is_programs_end || ending.cause == Cause::kUntil
                 ? ApplyChecks(ending.status)
                 : ending.status);
}

}  // namespace rtshim
