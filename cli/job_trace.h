// Response times of jobs, and the error of one trace against another.
//
// The error of a job is |simulated - reference| / reference, and the mean is
// over all jobs of all tasks (Razaghi 2014, equations 1.1 and 1.2). Jobs are
// paired by task, in any letter case, and number. docs/formats.md describes
// the file format.

#ifndef RTSHIM_CLI_JOB_TRACE_H_
#define RTSHIM_CLI_JOB_TRACE_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>

#include "base/status.h"
#include "base/time.h"

namespace rtshim {

inline constexpr int kJobTraceFormat = 1;
inline constexpr size_t kMaxTraceBytes = 256 << 20;

struct IgnoringCase {
  bool operator()(const std::string& a, const std::string& b) const;
};

// Response times by task and job number. All are above zero.
using JobTrace =
    std::map<std::string, std::map<int64_t, Duration>, IgnoringCase>;

// `text` is decoded. Errors begin with `label`.
StatusOr<JobTrace> ParseJobTrace(const std::string& text,
                                 const std::string& label);
StatusOr<JobTrace> ReadJobTrace(const std::string& path);

struct ResponseError {
  double mean_percent() const {
    return jobs == 0 ? 0 : total_percent / static_cast<double>(jobs);
  }

  int64_t jobs = 0;      // In both traces.
  int64_t unpaired = 0;  // In only one.
  double total_percent = 0;
  double largest_percent = 0;
  int64_t worst_job = 0;
};

struct Comparison {
  std::map<std::string, ResponseError, IgnoringCase> tasks;
  ResponseError all;
  std::string first_unpaired;  // Which job, and where it is missing.
};

Comparison Compare(const JobTrace& reference, const JobTrace& simulated);

}  // namespace rtshim

#endif  // RTSHIM_CLI_JOB_TRACE_H_
