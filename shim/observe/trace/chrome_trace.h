// The timeline of --trace, in the Trace Event Format that Perfetto opens.
//
// Cores, threads and interrupts are three "processes", with a "thread" for each
// track. Jobs and lock holds may overlap, so they are asynchronous events.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_CHROME_TRACE_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_CHROME_TRACE_H_

#include <absl/strings/str_cat.h>

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "shim/observe/trace/names.h"

namespace rtshim::trace {

class ChromeTrace final : public Listener {
 public:
  // What is missing from the text at the end of any piece.
  static constexpr char kClosing[] = "\n]}\n";

  // `write` takes each piece of the text, and empties it.
  ChromeTrace(SpanTracker& tracker, Names& names,
              std::function<void(std::string&)> write);

  // After the tracker has closed.
  void Finish();

  void OnSpan(const Span& span) override;
  void OnJob(const Task& task, const Job& job) override;
  void OnInterrupt(CoreId core, std::string_view name, Time start,
                   Duration length) override;
  void OnWake(const Task& task, const Task* waker, CoreId from) override;
  void OnHold(const Task& task, WaitKey lock, Time since) override;

 private:
  enum Group { kCores = 1, kThreads, kInterrupts, kJobs, kLocks };

  struct Track {
    Group group = kCores;
    int id = 0;
  };
  struct CoreRecord {
    std::map<std::string, Track, std::less<>> interrupts;
    Track latest_interrupt;
  };

  // `name` is JSON, and so are the further members in `rest`.
  void Event(char phase, Track track, Time at, const absl::AlphaNum& name,
             const absl::AlphaNum& rest);
  void Slice(Track track, Time begin, Time end, const absl::AlphaNum& name,
             const absl::AlphaNum& rest);
  void Interval(Group group, int task, Time begin, Time end,
                const std::string& name, const std::string& arguments);
  void Title(Track track, const std::string& title);
  Track TrackOf(int task);

  const Dispatcher& kernel_;
  Names& names_;
  const std::function<void(std::string&)> write_;
  std::string text_;
  std::vector<std::string> titles_;  // Of the threads' tracks.
  std::vector<CoreRecord> cores_;
  int interrupt_tracks_ = 0;
  int64_t last_id_ = 0;  // Of arrows and intervals.
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_CHROME_TRACE_H_
