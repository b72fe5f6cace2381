// What the page of --html shows beyond the report: the schedule, histograms,
// and the use of cores and locks. cli/page/run.js reads it.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_PAGE_DATA_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_PAGE_DATA_H_

#include <cstdint>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "shim/observe/trace/names.h"

namespace rtshim::trace {

class PageData final : public Listener {
 public:
  // The schedule ends there. Everything else covers the whole run.
  static constexpr int64_t kMostEvents = 2'000'000;

  PageData(SpanTracker& tracker, Names& names, WorstJobs& worst_jobs);

  // After the tracker has closed. The result can stand in a script element.
  std::string ToJson(const nlohmann::ordered_json& report);

  void OnSpan(const Span& span) override;
  void OnJob(const Task& task, const Job& job) override;
  void OnInterrupt(CoreId core, std::string_view name, Time start,
                   Duration length) override;
  void OnHold(const Task& task, WaitKey lock, Time since) override;

 private:
  // An event is five numbers: its kind, whose it is, a detail, the distance
  // from the start of the event before, and its length.
  enum Kind {
    kRunning,    // A task, and the core.
    kReady,      // A task.
    kThrottled,  // A task.
    kBlocked,    // A task, and the object.
    kJob,        // A task, and whether it missed its deadline.
    kInterrupt,  // The interrupt, and the core.
    kHold,       // The task, and the lock.
  };

  struct Tally {
    void Add(Duration length);
    nlohmann::ordered_json ToJson() const;

    int64_t count = 0;
    Duration total;
    Duration longest;
  };
  struct LockUse {
    Tally holds;
    Tally waits;
  };

  void Add(Kind kind, int subject, int detail, Time begin, Time end);
  nlohmann::ordered_json Threads();

  const Dispatcher& kernel_;
  Names& names_;
  WorstJobs& worst_jobs_;
  std::string events_;  // The inside of a JSON array, which is streamed.
  int64_t event_count_ = 0;
  int64_t last_begin_ns_ = 0;
  Time cut_at_ = Time::Never();
  std::map<std::string, int, std::less<>> interrupts_;
  std::map<int, LockUse> locks_;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_PAGE_DATA_H_
