// Where the time of each thread's worst job went.
//
// This is on in every run, so it does next to nothing for each event: spans go
// into a ring, and a job that is the worst so far only notes its place there.
// The account is drawn up when the ring is about to lose it, or at the end.
//
// While a thread is ready, every core that it may use runs something more
// urgent, so the threads on those cores share the blame equally.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_WORST_JOBS_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_WORST_JOBS_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/time.h"
#include "hal/core/core_set.h"
#include "osmodel/sched/task.h"
#include "osmodel/sched/wait_key.h"
#include "shim/observe/trace/span_tracker.h"

namespace rtshim::trace {

struct Share {
  enum class Cause : uint8_t {
    kRunning,
    kCacheMisses,
    kInterrupts,  // And the scheduler's own work.
    kPreempted,   // By `task`.
    kBlocked,     // In a `wait` on `object`, which `task` ended.
    kTimerSlack,
    kThrottled,
    kEarlierJob,
    kUnrecorded,  // Further back than the ring reaches.
  };

  Cause cause = Cause::kRunning;
  int task = kNoTask;
  WaitKind wait = WaitKind::kSleep;
  WaitKey object{};
  Duration time{};
};

struct WorstJob {
  Job job;
  // The largest first. They add up to the response time.
  std::vector<Share> shares;
};

class WorstJobs final : public Listener {
 public:
  static constexpr size_t kRingSize = 1 << 17;

  explicit WorstJobs(SpanTracker& tracker);

  // Null if the task has had no job.
  const WorstJob* Of(const Task& task);

  void OnSpan(const Span& span) override;
  void OnJob(const Task& task, const Job& job) override;

 private:
  struct Record {
    WorstJob worst;
    bool has_job = false;
    Time last_finish;
    // What the account of `worst` needs, while it is still to be drawn up.
    bool pending = false;
    Time from;
    size_t end = 0;           // The count of spans at the finish.
    std::vector<Span> going;  // The spans that had not ended then.
    CoreSet cores;
  };

  Record& RecordOf(int task);
  std::vector<Span> SpansOf(Record& record) const;
  void DrawUp(int task);

  const SpanTracker& tracker_;
  std::vector<Span> ring_;
  size_t count_ = 0;
  std::vector<Record> records_;
  std::vector<int> pending_;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_WORST_JOBS_H_
