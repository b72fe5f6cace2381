// What has changed from one report to another, and which of it is for the
// worse. docs/questions.md lists the rules.

#ifndef RTSHIM_CLI_REPORT_CHANGES_H_
#define RTSHIM_CLI_REPORT_CHANGES_H_

#include <optional>
#include <string>
#include <vector>

#include "cli/report.h"

namespace rtshim {

// Of one thread or chain. It points into the reports.
struct Change {
  const Activity& either() const { return after != nullptr ? *after : *before; }
  // Of the worst response or latency, if both runs have one.
  std::optional<double> GrowthPercent() const;

  const Activity* before = nullptr;
  const Activity* after = nullptr;
  std::string regression;  // Empty unless the change fails the comparison.
};

struct ReportChanges {
  // For each chain, and each thread that has jobs in either run.
  std::vector<Change> changes;
  // Those of the changes, each with its subject, and those of the whole run.
  std::vector<std::string> regressions;
};

ReportChanges CompareReports(const Report& before, const Report& after,
                             double tolerance_percent);

}  // namespace rtshim

#endif  // RTSHIM_CLI_REPORT_CHANGES_H_
