#include "cli/job_trace.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <strings.h>

#include <cmath>
#include <cstdlib>
#include <optional>

#include "base/csv.h"
#include "base/status.h"
#include "base/text.h"

namespace rtshim {
namespace {

Status CheckVersion(const CsvTable& table, const std::string& label) {
  const std::string marker = "rtshim-trace:";
  for (const std::string& note : table.notes) {
    const size_t at = absl::AsciiStrToLower(note).find(marker);
    if (at != std::string::npos &&
        std::strtol(&note[at + marker.size()], nullptr, 10) !=
            kJobTraceFormat) {
      return Failure(absl::StrCat(label, ": it says ", Quoted(note),
                                  " and this rtshim reads format ",
                                  kJobTraceFormat, "; update rtshim"));
    }
  }
  return OkStatus();
}

struct Columns {
  size_t task;
  std::optional<size_t> job;
  std::optional<CsvTable::TimeColumn> response, release, finish;
};

StatusOr<Duration> ReadResponse(const CsvTable& table, const Columns& columns,
                                const CsvTable::Row& row) {
  if (columns.response) return table.ReadTime(row, *columns.response);
  const StatusOr<Duration> release = table.ReadTime(row, *columns.release);
  const StatusOr<Duration> finish = table.ReadTime(row, *columns.finish);
  if (!release.ok()) return release;
  if (!finish.ok()) return finish;
  return *finish - *release;
}

// Spreadsheets also write 3 as "3.0" and "3E+00".
bool ReadWholeNumber(const std::string& cell, int64_t& number) {
  double real = 0;
  if (!absl::SimpleAtod(cell, &real) || real != std::floor(real) ||
      std::abs(real) > 1e15) {
    return false;
  }
  number = static_cast<int64_t>(real);
  return true;
}

Status AddJob(const CsvTable& table, const Columns& columns,
              const CsvTable::Row& row, JobTrace& trace) {
  const std::string& task = row.cells[columns.task];
  if (task.empty()) return Failure("the task has no name");
  const StatusOr<Duration> response = ReadResponse(table, columns, row);
  if (!response.ok()) return response.status();
  if (*response <= Duration()) {
    return Failure("a response time must be above zero");
  }
  auto& jobs = trace[task];
  auto job = static_cast<int64_t>(jobs.size());
  if (columns.job && !ReadWholeNumber(row.cells[*columns.job], job)) {
    return Failure(Quoted(row.cells[*columns.job]) + " is not a job's number");
  }
  if (jobs.emplace(job, *response).second) return OkStatus();
  return Failure(absl::StrCat("job ", job, " of ", Quoted(task),
                              " is there twice; remove one"));
}

const Duration* FindJob(const JobTrace& trace, const std::string& task,
                        int64_t job) {
  const auto jobs = trace.find(task);
  if (jobs == trace.end()) return nullptr;
  const auto found = jobs->second.find(job);
  return found == jobs->second.end() ? nullptr : &found->second;
}

void Count(ResponseError& error, int64_t job, std::optional<double> percent) {
  if (!percent) {
    ++error.unpaired;
    return;
  }
  error.total_percent += *percent;
  if (++error.jobs == 1 || *percent > error.largest_percent) {
    error.largest_percent = *percent;
    error.worst_job = job;
  }
}

}  // namespace

bool IgnoringCase::operator()(const std::string& a,
                              const std::string& b) const {
  return strcasecmp(a.c_str(), b.c_str()) < 0;
}

StatusOr<JobTrace> ParseJobTrace(const std::string& text,
                                 const std::string& label) {
  const StatusOr<CsvTable> table = ParseCsv(text, "task", label);
  if (!table.ok()) return table.status();
  const Status version = CheckVersion(*table, label);
  if (!version.ok()) return version;
  const std::optional<size_t> task = table->FindColumn("task");
  const Columns columns{task.value_or(0), table->FindColumn("job"),
                        table->FindTimeColumn("response"),
                        table->FindTimeColumn("release"),
                        table->FindTimeColumn("finish")};
  if (!task || (!columns.response && !(columns.release && columns.finish))) {
    return Failure(
        label +
        ": the header needs task and response_ns, or task, release_ns and "
        "finish_ns");
  }
  if (table->rows.empty()) {
    return Failure(label + ": no jobs below the header");
  }
  JobTrace trace;
  for (const CsvTable::Row& row : table->rows) {
    const Status added = AddJob(*table, columns, row, trace);
    if (!added.ok()) {
      return Failure(absl::StrCat(label, ":", row.line, ": ", added.message()));
    }
  }
  return trace;
}

StatusOr<JobTrace> ReadJobTrace(const std::string& path) {
  const StatusOr<std::string> text = ReadTextFile(path, kMaxTraceBytes);
  if (!text.ok()) return text.status();
  return ParseJobTrace(*text, path);
}

Comparison Compare(const JobTrace& reference, const JobTrace& simulated) {
  Comparison result;
  const auto count = [&](const std::string& task, int64_t job,
                         std::optional<double> percent) {
    Count(result.tasks[task], job, percent);
    Count(result.all, job, percent);
    if (!percent && result.first_unpaired.empty()) {
      result.first_unpaired = absl::StrCat(
          FindJob(reference, task, job) ? "the simulated" : "the reference",
          " trace lacks job ", job, " of ", Quoted(task));
    }
  };
  for (const auto& [task, jobs] : reference) {
    for (const auto& [job, expected] : jobs) {
      std::optional<double> percent;
      if (const Duration* actual = FindJob(simulated, task, job)) {
        percent = 100.0 *
                  static_cast<double>(std::abs((*actual - expected).picos())) /
                  static_cast<double>(expected.picos());
      }
      count(task, job, percent);
    }
  }
  for (const auto& [task, jobs] : simulated) {
    for (const auto& [job, actual] : jobs) {
      if (FindJob(reference, task, job) == nullptr)
        count(task, job, std::nullopt);
    }
  }
  return result;
}

}  // namespace rtshim
