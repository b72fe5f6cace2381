
#include "shim/observe/trace/page_data.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <utility>

namespace rtshim::trace {

using Json = nlohmann::ordered_json;

void PageData::Tally::Add(Duration length) {
  ++count;
  total += length;
  longest = std::max(longest, length);
}

Json PageData::Tally::ToJson() const {
  return {
      {"count", count}, {"total", total.nanos()}, {"longest", longest.nanos()}};
}

PageData::PageData(SpanTracker& tracker, Names& names, WorstJobs& worst_jobs)
    : kernel_(tracker.kernel()), names_(names), worst_jobs_(worst_jobs) {
  tracker.AddListener(*this);
}

void PageData::Add(Kind kind, int subject, int detail, Time begin, Time end) {
  if (++event_count_ == kMostEvents) cut_at_ = kernel_.now();
  // What was under way at the cut still belongs in the picture.
  if (begin >= cut_at_ || event_count_ > kMostEvents + kMostEvents / 10) return;
  const int64_t begin_ns = begin.since_start().nanos();
  absl::StrAppend(&events_, events_.empty() ? "" : ",", int{kind}, ",", subject,
                  ",", detail, ",",
                  begin_ns - std::exchange(last_begin_ns_, begin_ns), ",",
                  end.since_start().nanos() - begin_ns);
}

void PageData::OnSpan(const Span& span) {
  if (span.state == TaskState::kRunning) {
    Add(kRunning, span.task, span.core, span.begin, span.end);
  } else if (span.state != TaskState::kBlocked) {
    Add(span.state == TaskState::kReady ? kReady : kThrottled, span.task, 0,
        span.begin, span.end);
  } else if (span.object != WaitKey() && span.wait != WaitKind::kJoin) {
    const int object = names_.NumberOf(span.object);
    if (IsLock(span.wait)) locks_[object].waits.Add(span.end - span.begin);
    Add(kBlocked, span.task, object, span.begin, span.end);
  }
}

void PageData::OnJob(const Task& task, const Job& job) {
  Add(kJob, task.id, job.missed(), job.release, job.finish);
}

void PageData::OnInterrupt(CoreId core, std::string_view name, Time start,
                           Duration length) {
  auto known = interrupts_.find(name);
  if (known == interrupts_.end()) {
    known = interrupts_.emplace(name, interrupts_.size()).first;
  }
  if (length.is_zero()) return;
  Add(kInterrupt, known->second, core, start, start + length);
}

void PageData::OnHold(const Task& task, WaitKey lock, Time since) {
  const int object = names_.NumberOf(lock);
  locks_[object].holds.Add(kernel_.now() - since);
  Add(kHold, task.id, object, since, kernel_.now());
}

Json PageData::Threads() {
  Json threads = Json::array();
  for (const Task* task : kernel_.tasks()) {
    const Histogram& times = task->jobs.response_times();
    Json buckets = Json::array();
    for (const auto& bucket : times.buckets()) {
      if (bucket.count > 0)
        buckets.push_back({bucket.largest.nanos(), bucket.count});
    }
    const WorstJob* worst = worst_jobs_.Of(*task);
    const Duration deadline = task->jobs.deadline();
    threads.push_back(
        {{"name", names_.OfTask(task->id).plain},
         {"cpu", task->statistics.cpu_time.nanos()},
         {"preemptions", task->statistics.preemptions},
         {"jobs", times.count()},
         {"misses", task->jobs.misses()},
         {"mean", times.count() > 0 ? times.mean().nanos() : 0},
         {"deadline", deadline.is_infinite() ? 0 : deadline.nanos()},
         {"worst", worst != nullptr ? names_.ToJson(*worst) : Json()},
         {"histogram", buckets}});
  }
  return threads;
}

std::string PageData::ToJson(const Json& report) {
  // The threads come before the objects, since they may name further ones.
  Json json = {{"format", 1}, {"report", report}, {"threads", Threads()}};
  for (const char* list : {"cores", "interrupts", "objects", "locks"}) {
    json[list] = Json::array();
  }
  for (CoreId id = 0; id < kernel_.scheduler().cores(); ++id) {
    const Core& core = kernel_.scheduler().processor(id).core;
    json["cores"].push_back({{"work", core.work_time().nanos()},
                             {"os", core.stall_time(kernel_.now()).nanos()}});
  }
  for (const auto& [name, number] : interrupts_)
    json["interrupts"][number] = name;
  for (int number = 0; number < names_.objects(); ++number) {
    json["objects"].push_back(names_.OfObject(number).plain);
  }
  for (const auto& [object, use] : locks_) {
    json["locks"].push_back({{"object", object},
                             {"holds", use.holds.ToJson()},
                             {"waits", use.waits.ToJson()}});
  }
  json["end"] = std::min(cut_at_, kernel_.now()).since_start().nanos();
  std::string text = absl::StrReplaceAll(
      json.dump(-1, ' ', false, Json::error_handler_t::replace),
      {{"<", "\\u003c"}});
  text.pop_back();
  return absl::StrCat(text, ",\"events\":[", events_, "]}");
}

}  // namespace rtshim::trace
