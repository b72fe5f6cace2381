#include "shim/observe/trace/job_trace.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>

namespace rtshim::trace {
namespace {

constexpr size_t kMostBuffered = 64 << 10;

std::string Cell(const std::string& name) {
  if (name.empty()) return "?";
  if (name.find_first_of(",;\"#\t\r\n") == std::string::npos) return name;
  return "\"" + absl::StrReplaceAll(name, {{"\"", "\"\""}}) + "\"";
}

}  // namespace

JobTrace::JobTrace(SpanTracker& tracker, Names& names,
                   std::function<void(std::string&)> write)
    : names_(names),
      write_(std::move(write)),
      text_(
          "# rtshim-trace: "
          "1\ntask,job,release_ns,response_ns,deadline_ns,missed\n") {
  tracker.AddListener(*this);
  write_(text_);
}

void JobTrace::OnJob(const Task& task, const Job& job) {
  const std::string& name = names_.OfTask(task.id).plain;
  // The format has no response of zero.
  absl::StrAppend(&text_, Cell(name), ",",
                  counts_[absl::AsciiStrToLower(name)]++, ",",
                  job.release.since_start().nanos(), ",",
                  std::max<int64_t>(job.response().nanos(), 1), ",");
  if (!job.deadline.is_infinite())
    absl::StrAppend(&text_, job.deadline.nanos());
  text_ += job.missed() ? ",1\n" : ",0\n";
  if (text_.size() >= kMostBuffered) write_(text_);
}

}  // namespace rtshim::trace
