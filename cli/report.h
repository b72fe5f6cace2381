// The parts of a run's report that the commands reason about. docs/report.md
// describes the file.

#ifndef RTSHIM_CLI_REPORT_H_
#define RTSHIM_CLI_REPORT_H_

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/status.h"
#include "base/verdict.h"

namespace rtshim {

// A thread and its jobs, or a chain and its instances. Times are nanoseconds.
struct Activity {
  // "thread 'filter'"; with its id if that is needed to tell which.
  std::string Label() const;
  const char* kind() const { return is_chain ? "chain" : "thread"; }

  bool is_chain = false;
  std::string name;
  int id = 0;         // Of a thread.
  int ordinal = 0;    // Among those of its kind and name, from 0.
  int namesakes = 1;  // Itself included.
  int64_t count = 0;
  int64_t misses = 0;
  std::optional<int64_t> period;
  std::optional<int64_t> deadline;
  std::optional<int64_t> worst;  // Response time or latency.
  std::optional<int64_t> first_miss;
  std::optional<double> least_margin_percent;
};

struct ReportedDoubt {
  std::string id;
  std::string text;
  std::string remedy;
};

struct Report {
  // What `activity` of another run is in this one, or null. Threads of one name
  // pair up in the order of their creation.
  const Activity* Find(const Activity& activity) const;
  bool HasDoubt(Doubt doubt) const;

  std::optional<Verdict> verdict;  // The first release wrote none.
  std::string outcome;
  bool failed = false;  // Neither an exit with 0 nor --until ended the run.
  int64_t virtual_time = 0;
  std::vector<Activity> activities;  // The threads, and then the chains.
  std::vector<ReportedDoubt> doubts;
  // Each key of the run's target, as KEY=VALUE for --set.
  std::vector<std::string> target;
  size_t thread_rules = 0;  // Its [[threads]] entries.
  int64_t clock_hertz = 0;
};

std::optional<Verdict> VerdictNamed(const std::string& name);

// Whether `bytes` are meant as JSON, in any encoding that DecodeText takes.
bool LooksLikeReport(const std::string& bytes);
// Errors begin with `label`.
StatusOr<Report> ParseReport(const std::string& bytes,
                             const std::string& label);

}  // namespace rtshim

#endif  // RTSHIM_CLI_REPORT_H_
