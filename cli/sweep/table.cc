#include "cli/sweep/table.h"

#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

#include "base/units.h"
#include "cli/columns.h"

namespace rtshim::sweep {
namespace {

constexpr size_t kBestShown = 5;

// The 97.5th percentile. Beyond the table, Fisher's expansion is within 0.1%.
double StudentT(size_t freedom) {
  constexpr std::array kSmall = {12.706, 4.303, 3.182, 2.776,
                                 2.571,  2.447, 2.365};
  if (freedom <= kSmall.size()) return kSmall[freedom - 1];
  const auto n = static_cast<double>(freedom);
  return 1.95996 + 2.37227 / n + 2.8225 / (n * n) + 2.556 / (n * n * n);
}

auto Badness(const Result& result) {
  return std::tuple(result.failed(), result.outcome != "pending",
                    result.verdict, result.metrics[kDeadlineMisses],
                    result.metrics[kWorstResponse],
                    result.metrics[kVirtualTime]);
}

std::string Number(std::optional<double> value) {
  return value ? absl::StrFormat("%.15g", *value) : "";
}

std::string ForPeople(Metric metric, double value) {
  if (metric == kDeadlineMisses) return absl::StrFormat("%.4g", value);
  if (metric == kEnergy) return absl::StrFormat("%.4g J", value);
  return FormatDuration(Duration::Nanos(std::llround(value)));
}

std::string BestPoints(const Plan& plan, std::vector<const Row*> best) {
  constexpr std::array kTitles = {"virtual time", "misses", "worst response",
                                  "energy"};
  best.resize(std::min(best.size(), kBestShown));
  Lines lines(1);
  for (const Axis& axis : plan.settings().axes) lines[0].push_back(axis.key);
  lines[0].emplace_back("verdict");
  for (const Row* row : best) {
    lines.push_back(row->values);
    lines.back().emplace_back(NameOf(row->verdict));
  }
  for (const Metric metric :
       {kDeadlineMisses, kWorstResponse, kVirtualTime, kEnergy}) {
    if (!best.front()->metrics[metric]) continue;
    lines[0].emplace_back(kTitles[metric]);
    for (size_t i = 0; i < best.size(); ++i) {
      const std::optional<Estimate>& value = best[i]->metrics[metric];
      std::string cell = value ? ForPeople(metric, value->mean) : "-";
      if (value && value->margin > 0) {
        cell += " +- " + ForPeople(metric, *value->margin);
      }
      lines[i + 1].push_back(cell);
    }
  }
  return "Best points:\n" + AlignColumns(lines, Flush::kRight);
}

std::string Doubts(const std::vector<Row>& rows) {
  DoubtSet doubts;
  for (const Row& row : rows) doubts.Add(row.doubts);
  std::string text =
      doubts.empty() ? "" : "Doubts, which --accept ID waives:\n";
  for (const Doubt doubt : DoubtsIn(doubts)) {
    absl::StrAppend(&text, "  ", IdOf(doubt), ": ", RemedyOf(doubt), "\n");
  }
  return text;
}

// Of a run that failed or missed.
std::string Complaint(const Result& result) {
  if (result.failed()) return result.cause;
  if (result.metrics[kDeadlineMisses] > 0) {
    return Number(result.metrics[kDeadlineMisses]) + " deadline misses";
  }
  return "a chain missed its deadline, or a margin is too small";
}

}  // namespace

std::optional<Estimate> Summarize(const std::vector<double>& samples) {
  if (samples.empty()) return std::nullopt;
  const auto count = static_cast<double>(samples.size());
  Estimate estimate{std::reduce(samples.begin(), samples.end()) / count,
                    std::ranges::max(samples), std::nullopt};
  if (samples.size() == 1) return estimate;
  double squares = 0;
  for (const double x : samples) squares += std::pow(x - estimate.mean, 2);
  estimate.margin =
      StudentT(samples.size() - 1) * std::sqrt(squares / (count - 1) / count);
  return estimate;
}

std::vector<Row> MakeRows(const Plan& plan,
                          const std::vector<Result>& results) {
  const size_t trials = plan.settings().trials;
  std::vector<Row> rows(plan.points());
  for (size_t point = 0; point < rows.size(); ++point) {
    Row& row = rows[point];
    row.values = plan.Values(point);
    row.worst_run = point * trials;
    std::array<std::vector<double>, kMetrics.size()> samples;
    for (size_t run = point * trials; run < (point + 1) * trials; ++run) {
      const Result& result = results[run];
      row.failed_trials += result.failed();
      row.verdict = std::max(row.verdict, result.verdict);
      if (!result.failed() && result.verdict == Verdict::kUnknown)
        row.doubts.Add(result.doubts);
      if (Badness(result) > Badness(results[row.worst_run]))
        row.worst_run = run;
      for (size_t i = 0; i < samples.size(); ++i) {
        if (result.metrics[i]) samples[i].push_back(*result.metrics[i]);
      }
    }
    std::ranges::transform(samples, row.metrics.begin(), Summarize);
    row.worst = results[row.worst_run];
  }
  return rows;
}

std::string CsvText(const std::string& text) {
  if (text.empty()) return text;
  double number = 0;
  const bool formula = absl::StrContains("=+-@\t\r", text.front());
  const bool date =
      text.find_first_not_of("0123456789-/:") == std::string::npos;
  const bool numeric = absl::SimpleAtod(text, &number) && std::isfinite(number);
  std::string cell = (formula || date) && !numeric ? "'" + text : text;
  if (cell.find_first_of(",;\"\t\r\n") == std::string::npos) return cell;
  return "\"" + absl::StrReplaceAll(cell, {{"\"", "\"\""}}) + "\"";
}

std::string ToCsv(const Plan& plan, const std::vector<Row>& rows) {
  const int trials = plan.settings().trials;
  std::string text;
  for (const Axis& axis : plan.settings().axes) text += CsvText(axis.key) + ",";
  absl::StrAppend(&text, absl::StrJoin(kMetrics, ","), ",outcome,cause");
  if (trials > 1) {
    text += ",trials,failed_trials";
    for (const char* metric : kMetrics) {
      absl::StrAppend(&text, ",", metric, "_ci95,", metric, "_max");
    }
  }
  text += ",folder,replay,format,verdict\n";
  for (const Row& row : rows) {
    for (const std::string& value : row.values) text += CsvText(value) + ",";
    for (const auto& metric : row.metrics) {
      text += (metric ? Number(metric->mean) : "") + ",";
    }
    text += CsvText(row.worst.outcome) + "," + CsvText(row.worst.cause);
    if (trials > 1) {
      absl::StrAppend(&text, ",", trials, ",", row.failed_trials);
      for (const auto& metric : row.metrics) {
        text += metric ? "," + Number(metric->margin) + "," +
                             Number(metric->largest)
                       : ",,";
      }
    }
    absl::StrAppend(&text, ",", CsvText(plan.At(row.worst_run).folder), ",",
                    CsvText(plan.Replay(row.worst_run)), ",1,",
                    NameOf(row.verdict), "\n");
  }
  return text;
}

std::vector<const Row*> Rank(const std::vector<Row>& rows, Metric goal) {
  std::vector<const Row*> ranked;
  for (const Row& row : rows) {
    if (row.failed_trials == 0) ranked.push_back(&row);
  }
  std::ranges::sort(ranked, {}, [goal](const Row* row) {
    const auto mean = [row](Metric metric) {
      return row->metrics[metric] ? row->metrics[metric]->mean : HUGE_VAL;
    };
    return std::tuple(row->verdict, mean(kDeadlineMisses), mean(goal),
                      mean(kVirtualTime), row);
  });
  return ranked;
}

std::string Digest(const Plan& plan, const std::vector<Row>& rows,
                   Metric goal) {
  std::map<std::string, int> outcomes;
  for (const Row& row : rows) {
    ++outcomes[row.worst.failed() ? row.worst.outcome : NameOf(row.verdict)];
  }
  std::string text = absl::StrCat(
      rows.size(), rows.size() == 1 ? " point: " : " points: ",
      absl::StrJoin(outcomes, ", ",
                    [](std::string* out, const auto& entry) {
                      absl::StrAppend(out, entry.second, " ", entry.first);
                    }),
      "\n");
  const std::vector<const Row*> best = Rank(rows, goal);
  if (!best.empty()) text += BestPoints(plan, best);
  text += Doubts(rows);
  const Row& worst = *std::ranges::max_element(
      rows, {}, [](const Row& row) { return Badness(row.worst); });
  if (worst.worst.failed() || worst.verdict == Verdict::kMissed) {
    absl::StrAppend(&text, "Worst run: ", Complaint(worst.worst),
                    "\nReplay it with:\n  ", plan.Replay(worst.worst_run),
                    "\n");
  }
  return text;
}

}  // namespace rtshim::sweep
