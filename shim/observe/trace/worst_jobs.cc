
#include "shim/observe/trace/worst_jobs.h"

#include <algorithm>
#include <functional>
#include <map>
#include <tuple>
#include <utility>

namespace rtshim::trace {
namespace {

using Cause = Share::Cause;

// Adds up shares of the same cause, and keeps them in order of first sight.
class Account {
 public:
  void Add(const Share& share) {
    if (share.time <= Duration()) return;
    const auto [place, is_new] = places_.emplace(
        std::tuple(share.cause, share.task, share.wait, share.object),
        shares_.size());
    if (is_new) {
      shares_.push_back(share);
    } else {
      shares_[place->second].time += share.time;
    }
    total_ += share.time;
  }

  Duration total() const { return total_; }
  std::vector<Share> LargestFirst() && {
    std::multimap<Duration, Share, std::greater<>> sorted;
    for (const Share& share : shares_) sorted.emplace(share.time, share);
    shares_.clear();
    for (const auto& [time, share] : sorted) shares_.push_back(share);
    return std::move(shares_);
  }

 private:
  std::map<std::tuple<Cause, int, WaitKind, WaitKey>, size_t> places_;
  std::vector<Share> shares_;
  Duration total_;
};

Span Clipped(Span span, Time from, Time to) {
  const Duration whole = span.end - span.begin;
  span.begin = std::clamp(span.begin, from, to);
  span.end = std::clamp(span.end, from, to);
  if (whole.is_zero()) return span;
  span.work = Duration::Picos(
      static_cast<int64_t>(__int128{span.work.picos()} *
                           (span.end - span.begin).picos() / whole.picos()));
  return span;
}

// `spans` are in order, and apart.
Duration Overlap(const Span& span, const std::vector<Span>& spans) {
  Duration sum;
  for (auto other = std::ranges::upper_bound(spans, span.begin, {}, &Span::end);
       other != spans.end() && other->begin < span.end; ++other) {
    sum += std::min(span.end, other->end) - std::max(span.begin, other->begin);
  }
  return sum;
}

}  // namespace

WorstJobs::WorstJobs(SpanTracker& tracker) : tracker_(tracker) {
  ring_.reserve(kRingSize);  // Its pages are touched only as it fills.
  tracker.AddListener(*this);
}

WorstJobs::Record& WorstJobs::RecordOf(int task) {
  if (task >= std::ssize(records_)) records_.resize(task + 1);
  return records_[task];
}

void WorstJobs::OnSpan(const Span& span) {
  if (count_ % (kRingSize / 2) == 0) {
    for (const int task : pending_) DrawUp(task);
    pending_.clear();
  }
  if (count_ < kRingSize) {
    ring_.push_back(span);
  } else {
    ring_[count_ % kRingSize] = span;
    __builtin_prefetch(&ring_[(count_ + 16) % kRingSize], /*rw=*/1);
  }
  ++count_;
}

void WorstJobs::OnJob(const Task& task, const Job& job) {
  Record& record = RecordOf(task.id);
  const Time earlier_finish = std::exchange(record.last_finish, job.finish);
  const Job& worst = record.worst.job;
  if (std::exchange(record.has_job, true) &&
      job.response() <= worst.response()) {
    return;
  }
  if (!std::exchange(record.pending, true)) pending_.push_back(task.id);
  const Scheduler& scheduler = tracker_.kernel().scheduler();
  record.worst.job = job;
  // Events that were taken together finish together.
  record.from = earlier_finish < job.finish
                    ? std::max(earlier_finish, job.release)
                    : job.release;
  record.end = count_;
  record.cores = scheduler.CoresFor(task);

  record.going.assign(1, tracker_.SpanSoFar(task));
  record.cores.ForEach([&](CoreId core) {
    const Task* other = scheduler.processor(core).task;
    if (other != nullptr && other != &task) {
      record.going.push_back(tracker_.SpanSoFar(*other));
    }
  });
}

// Cut to the part of the job that the ring covers, to which `from` is moved.
std::vector<Span> WorstJobs::SpansOf(Record& record) const {
  const Time finish = record.worst.job.finish;
  const size_t oldest = count_ - ring_.size();
  if (oldest > 0) {
    record.from =
        std::clamp(ring_[oldest % kRingSize].end, record.from, finish);
  }
  size_t index = record.end;
  while (index > oldest && ring_[(index - 1) % kRingSize].end > record.from) {
    --index;
  }
  std::vector<Span> spans;
  for (; index < record.end; ++index) spans.push_back(ring_[index % kRingSize]);
  spans.insert(spans.end(), record.going.begin(), record.going.end());
  for (Span& span : spans) span = Clipped(span, record.from, finish);
  return spans;
}

void WorstJobs::DrawUp(int task) {
  Record& record = records_[task];
  if (!std::exchange(record.pending, false)) return;
  const Job& job = record.worst.job;
  Account account;
  account.Add({.cause = Cause::kEarlierJob, .time = record.from - job.release});
  const Time from = record.from;
  const std::vector<Span> spans = SpansOf(record);
  account.Add({.cause = Cause::kUnrecorded, .time = record.from - from});

  Duration work;
  std::vector<Span> ready;
  for (const Span& span : spans) {
    if (span.task != task) continue;
    const Duration length = span.end - span.begin;
    work += span.work;
    if (span.state == TaskState::kReady) {
      ready.push_back(span);
    } else if (span.state == TaskState::kThrottled) {
      account.Add({.cause = Cause::kThrottled, .time = length});
    } else if (span.state == TaskState::kBlocked &&
               span.wait == WaitKind::kSleep && span.begin == job.release) {
      account.Add({.cause = Cause::kTimerSlack, .time = length});
    } else if (span.state == TaskState::kBlocked) {
      account.Add(
          {Cause::kBlocked, span.waker, span.wait, span.object, length});
    }
  }
  const Duration stalls = std::min(job.stalls, work);
  account.Add({.cause = Cause::kRunning, .time = work - stalls});
  account.Add({.cause = Cause::kCacheMisses, .time = stalls});

  int cores = 0;
  record.cores.ForEach([&](CoreId) { ++cores; });
  std::map<int, Duration> blame;
  for (const Span& span : spans) {
    if (span.state == TaskState::kRunning && record.cores.Has(span.core)) {
      blame[span.task] += Overlap(span, ready);
    }
  }
  for (const auto& [other, time] : blame) {
    account.Add(
        {.cause = Cause::kPreempted, .task = other, .time = time / cores});
  }
  // Less than a nanosecond is what the division has left over.
  const Duration rest = job.finish - job.release - account.total();
  account.Add({.cause = rest < Duration::Nanos(1) ? Cause::kRunning
                                                  : Cause::kInterrupts,
               .time = rest});
  record.worst.shares = std::move(account).LargestFirst();
}

const WorstJob* WorstJobs::Of(const Task& task) {
  if (!RecordOf(task.id).has_job) return nullptr;
  DrawUp(task.id);
  return &records_[task.id].worst;
}

}  // namespace rtshim::trace
