
#include "shim/observe/trace/chrome_trace.h"

#include <cstddef>
#include <utility>

namespace rtshim::trace {
namespace {

constexpr size_t kPieceBytes = 64 << 10;
// Perfetto wants a track's id to be unique among all processes.
constexpr int kTracksInGroup = 100'000;

int64_t Nanos(Time time) { return time.since_start().nanos(); }

std::string Micros(int64_t nanos) {
  return absl::StrCat(nanos < 0 ? "-" : "", std::abs(nanos) / 1000, ".",
                      absl::Dec(std::abs(nanos) % 1000, absl::kZeroPad3));
}

}  // namespace

ChromeTrace::ChromeTrace(SpanTracker& tracker, Names& names,
                         std::function<void(std::string&)> write)
    : kernel_(tracker.kernel()),
      names_(names),
      write_(std::move(write)),
      text_(R"({"displayTimeUnit":"ns","otherData":{"generator":"rtshim",)"
            R"("format":1},"traceEvents":[)"),
      cores_(kernel_.scheduler().cores()) {
  int group = kCores;
  for (const char* title :
       {"Cores", "Threads", "Interrupts", "Jobs", "Locks"}) {
    absl::StrAppend(&text_, group == kCores ? "" : ",",
                    "\n"
                    R"({"ph":"M","name":"process_name","pid":)",
                    group, R"(,"args":{"name":")", title, "\"}}");
    ++group;
  }
  for (CoreId core = 0; core < std::ssize(cores_); ++core) {
    Title({kCores, core}, absl::StrCat("\"core ", core, "\""));
  }
  write_(text_);
  tracker.AddListener(*this);
}

void ChromeTrace::Event(char phase, Track track, Time at,
                        const absl::AlphaNum& name,
                        const absl::AlphaNum& rest) {
  absl::StrAppend(&text_, ",\n{\"ph\":\"", absl::string_view(&phase, 1),
                  R"(","name":)", name, ",\"pid\":", int{track.group},
                  ",\"tid\":", track.group * kTracksInGroup + track.id,
                  ",\"ts\":", Micros(Nanos(at)), rest, "}");
  if (text_.size() >= kPieceBytes) write_(text_);
}

void ChromeTrace::Slice(Track track, Time begin, Time end,
                        const absl::AlphaNum& name,
                        const absl::AlphaNum& rest) {
  Event('X', track, begin, name,
        absl::StrCat(",\"dur\":", Micros(Nanos(end) - Nanos(begin)), rest));
}

void ChromeTrace::Interval(Group group, int task, Time begin, Time end,
                           const std::string& name,
                           const std::string& arguments) {
  const std::string id =
      absl::StrCat(",\"cat\":", group == kJobs ? "\"job\"" : "\"lock\"",
                   R"(,"id2":{"local":")", ++last_id_, "\"}");
  Event('b', {group, 0}, begin, name,
        absl::StrCat(id, R"(,"args":{"thread":)", names_.OfTask(task).json,
                     arguments, "}"));
  Event('e', {group, 0}, end, name, id);
}

void ChromeTrace::Title(Track track, const std::string& title) {
  Event('M', track, Time(), "\"thread_name\"",
        absl::StrCat(R"(,"args":{"name":)", title, "}"));
}

// A later title replaces an earlier one.
ChromeTrace::Track ChromeTrace::TrackOf(int task) {
  if (task >= std::ssize(titles_)) titles_.resize(task + 1);
  const std::string& title = names_.OfTask(task).json;
  if (titles_[task] != title) {
    titles_[task] = title;
    Title({kThreads, task}, title);
  }
  return {kThreads, task};
}

void ChromeTrace::OnSpan(const Span& span) {
  const Track track = TrackOf(span.task);
  if (span.state == TaskState::kRunning) {
    Slice({kCores, span.core}, span.begin, span.end, titles_[span.task], "");
    Slice(track, span.begin, span.end, "\"running\"",
          absl::StrCat(R"(,"args":{"core":)", span.core, "}"));
  } else if (span.state != TaskState::kBlocked) {
    Slice(track, span.begin, span.end,
          span.state == TaskState::kReady ? "\"ready\"" : "\"out of budget\"",
          "");
  } else if (span.wait != WaitKind::kSleep) {
    Slice(track, span.begin, span.end,
          JsonText(names_.Describe(
              {Share::Cause::kBlocked, span.waker, span.wait, span.object})),
          "");
  }
}

void ChromeTrace::OnJob(const Task& task, const Job& job) {
  const Track track = TrackOf(task.id);
  Event('i', track, job.release, "\"release\"", R"(,"s":"t")");
  if (job.missed()) {
    Event('i', track, job.release + job.deadline, "\"deadline miss\"",
          R"(,"s":"t")");
  }
  Interval(kJobs, task.id, job.release, job.finish, titles_[task.id],
           absl::StrCat(",\"missed\":", job.missed() ? "true" : "false",
                        job.finished ? "" : ",\"finished\":false"));
}

void ChromeTrace::OnInterrupt(CoreId core, std::string_view name, Time start,
                              Duration length) {
  CoreRecord& record = cores_[core];
  auto known = record.interrupts.find(name);
  if (known == record.interrupts.end()) {
    const Track track{kInterrupts, interrupt_tracks_++};
    known = record.interrupts.emplace(name, track).first;
    Title(track, JsonText(absl::StrCat(known->first, " on core ", core)));
  }
  record.latest_interrupt = known->second;
  Slice(known->second, start, start + length, JsonText(name), "");
}

// Perfetto drops an arrow whose head it meets before its tail, and of slices
// that start together it takes the longest first. So both ends are empty
// slices.
void ChromeTrace::OnWake(const Task& task, const Task* waker, CoreId from) {
  const Time now = kernel_.now();
  const std::string arrow = absl::StrCat(R"(,"bind_id":")", ++last_id_, "\"");
  Slice(waker != nullptr ? TrackOf(waker->id) : cores_[from].latest_interrupt,
        now, now, JsonText("wakes " + names_.OfTask(task.id).plain),
        arrow + R"(,"flow_out":true)");
  Slice(TrackOf(task.id), now, now, "\"woken\"", arrow + R"(,"flow_in":true)");
}

void ChromeTrace::OnHold(const Task& task, WaitKey lock, Time since) {
  Interval(kLocks, task.id, since, kernel_.now(),
           names_.OfObject(names_.NumberOf(lock)).json, "");
}

void ChromeTrace::Finish() {
  for (const Task* task : kernel_.tasks()) TrackOf(task->id);
  write_(text_);
}

}  // namespace rtshim::trace
