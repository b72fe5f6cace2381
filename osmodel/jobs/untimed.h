// What rtshim does not time, and the jobs that it may have delayed.
//
// Such a thing may take far longer on the target than here. So it need not have
// overlapped a job in this run to cast doubt on it. It is enough that it ran in
// the job, or under a lock that the job takes, or in a thread that the job may
// have waited for or that can take its core.

#ifndef RTSHIM_OSMODEL_JOBS_UNTIMED_H_
#define RTSHIM_OSMODEL_JOBS_UNTIMED_H_

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "base/time.h"
#include "base/verdict.h"
#include "osmodel/sched/dispatcher.h"

namespace rtshim {

class Untimed {
 public:
  struct Cause {
    friend bool operator==(const Cause&, const Cause&) = default;

    Doubt doubt;
    const char* name;  // Of a function or a call; it lasts as long as the run.
    const Task* task;  // That it ran in.
  };

  // A moment in the series of notes, for one thread.
  struct Marker {
    uint64_t notes = 0;
    Duration own_host_time;
    Duration all_host_time;
  };

  explicit Untimed(const Dispatcher& dispatcher) : dispatcher_(dispatcher) {}

  void Note(const Task& task, Doubt doubt, const char* name) {
    Note(task, {doubt, name, &task});
  }
  // All threads together have now been charged `total`, and the latest was
  // `task`.
  void NoteHostTime(Task& task, Duration total);
  Duration host_time() const { return host_time_; }

  bool any() const { return notes_ != 0; }
  // `since` is when the thread first waited for a release.
  void LockTaken(const Task& task, WaitKey lock, uint64_t since);
  void LockReleased(const Task& task, WaitKey lock);

  Marker MarkerOf(const Task& task) const {
    return {notes_, task.statistics.host_time, host_time_};
  }
  // What may have delayed the job that `task` finishes now.
  DoubtSet Since(const Marker& marker, const Task& task,
                 bool waited_for_others) {
    return notes_ == marker.notes
               ? DoubtSet()
               : Gather(marker.notes, task, waited_for_others);
  }
  // Some of the causes behind the results of Since().
  std::span<const Cause> CausesOf(const Task& task) const;

 private:
  struct Sighting {
    Cause cause;
    uint64_t number;  // Of its latest note.
  };
  struct Record {
    std::vector<Sighting> own;  // One for each doubt.
    std::vector<Sighting> under_lock;
    std::vector<Cause> causes;
  };

  void Note(const Task& task, const Cause& cause);
  DoubtSet Gather(uint64_t since, const Task& task, bool waited_for_others);
  bool CanTakeCore(const Task& other, const Task& task) const;
  Record& RecordOf(const Task& task);

  const Dispatcher& dispatcher_;
  uint64_t notes_ = 0;
  Duration host_time_;
  std::vector<Record> records_;  // By task.
  // One for each thread and doubt, the latest last.
  std::vector<Sighting> recent_;
  std::vector<Sighting> forgotten_;  // One for each doubt.
  std::unordered_map<WaitKey, std::vector<Sighting>, WaitKey::Hash> locks_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_UNTIMED_H_
