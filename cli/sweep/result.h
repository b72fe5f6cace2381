// What came of one run, and its record in the run's folder.
//
// result.json appears in one step once the run has ended, so a run either has a
// whole result or is done again.

#ifndef RTSHIM_CLI_SWEEP_RESULT_H_
#define RTSHIM_CLI_SWEEP_RESULT_H_

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "base/status.h"
#include "base/time.h"
#include "base/verdict.h"

namespace rtshim::sweep {

// Keys of the report, and columns of the CSV file.
inline constexpr std::array<const char*, 4> kMetrics = {
    "virtual_time_ns", "deadline_misses", "worst_response_ns", "energy_joules"};
enum Metric { kVirtualTime, kDeadlineMisses, kWorstResponse, kEnergy };

struct Result {
  bool failed() const { return outcome != "ok" && outcome != "until"; }

  // ok, until, status, signal, deadlock, error, timeout, cancelled or pending.
  std::string outcome = "pending";
  std::string cause;
  std::array<std::optional<double>, kMetrics.size()> metrics;
  Verdict verdict = Verdict::kUnknown;  // Never "met" if the run failed.
  DoubtSet doubts{};
};

std::vector<Doubt> DoubtsIn(DoubtSet set);

// From the wait status, and the report.json and stderr in `folder`.
Result Examine(const std::string& folder, int wait_status);

// `timeout` is the sweep's. A run that passed a shorter one has no result.
Status SaveResult(const std::string& folder, const Result& result,
                  Duration timeout);
std::optional<Result> LoadResult(const std::string& folder, Duration timeout);

}  // namespace rtshim::sweep

#endif  // RTSHIM_CLI_SWEEP_RESULT_H_
