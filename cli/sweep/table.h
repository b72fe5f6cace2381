// A sweep's results with one row for each point.
//
// A metric is the mean over the trials that gave it. A row takes its outcome
// from its worst trial, so that one deadlock in a thousand trials shows.

#ifndef RTSHIM_CLI_SWEEP_TABLE_H_
#define RTSHIM_CLI_SWEEP_TABLE_H_

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cli/sweep/plan.h"
#include "cli/sweep/result.h"

namespace rtshim::sweep {

struct Estimate {
  double mean;
  double largest;
  // Half the width of the mean's 95% confidence interval, by Student's t.
  std::optional<double> margin;
};

// Nothing for no samples.
std::optional<Estimate> Summarize(const std::vector<double>& samples);

struct Row {
  std::vector<std::string> values;  // One for each axis.
  std::array<std::optional<Estimate>, kMetrics.size()> metrics;
  int failed_trials = 0;
  size_t worst_run = 0;
  Result worst;
  Verdict verdict = Verdict::kMet;  // The worst of its trials'.
  DoubtSet doubts;                  // Of those that are unknown.
};

// `results` has one for each run of the plan.
std::vector<Row> MakeRows(const Plan& plan, const std::vector<Result>& results);

std::string ToCsv(const Plan& plan, const std::vector<Row>& rows);
// One cell, which a spreadsheet takes for neither a formula nor a date.
std::string CsvText(const std::string& text);

// The rows that did not fail: met, unknown and then missed, each with the
// fewest misses first, then by `goal`.
std::vector<const Row*> Rank(const std::vector<Row>& rows, Metric goal);
// The best points, and how to replay the worst run, for a terminal.
std::string Digest(const Plan& plan, const std::vector<Row>& rows, Metric goal);

}  // namespace rtshim::sweep

#endif  // RTSHIM_CLI_SWEEP_TABLE_H_
