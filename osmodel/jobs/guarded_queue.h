// The events behind a condition variable.
//
// The queue itself is in the program's memory, and a consumer that is behind
// never waits. So each notification counts as one event. A consumer takes one
// whenever it wakes, and whenever it passes the mutex from a place at which it
// otherwise waits. A real wait shows that the queue is empty.
//
// A producer may notify only an empty queue, or only after it has unlocked. So
// its other passes through the mutex stand in where no notification is left.

#ifndef RTSHIM_OSMODEL_JOBS_GUARDED_QUEUE_H_
#define RTSHIM_OSMODEL_JOBS_GUARDED_QUEUE_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "base/time.h"
#include "osmodel/jobs/aim.h"
#include "osmodel/jobs/backlog.h"
#include "osmodel/sched/task.h"

namespace rtshim {

class GuardedQueue {
 public:
  WaitKey mutex() const { return mutex_; }
  void set_mutex(WaitKey mutex) { mutex_ = mutex; }

  // The thread has taken the mutex.
  void Lock(const Task& task) { UserOf(task).has_notified = false; }
  // `locked` says whether the thread holds the mutex.
  void Notify(const Task& task, Sent sent, bool to_all, bool locked);
  bool IsProducer(const Task& task) const;
  // A producer has released the mutex.
  void Pass(const Task& task, Sent sent);

  // The thread is about to wait. It took the mutex at `place`, or with 0 in its
  // wait before.
  void Wait(const Task& task, PlaceId place);
  // Whether a thread that passes the mutex from `place` takes an event. If
  // `may_guess`, a place that recurs before the thread's waits have will do.
  enum class Passes : uint8_t { kIdly, kTaking, kTakingAgain };
  Passes Classify(const Task& task, PlaceId place, bool may_guess);
  // The oldest event that is for `task`, and was there by `time`.
  std::optional<Sent> Take(const Task& task, Time time);

 private:
  struct Entry {
    Sent sent;
    const Task* sender;
    uint64_t number;
    bool notified = false;
    bool to_all = false;
  };
  struct User {
    const Task* task;
    uint64_t seen = 0;  // The number of the latest entry that it has had.
    std::vector<PlaceId> places{};
    PlaceId guessed = 0;
    PlaceId last_place = 0;
    bool has_returned = false;  // To one of `places`.
    uint64_t pass = 0;          // The number of its latest.
    bool is_producer = false;
    bool has_notified = false;  // Since it took the mutex.
    bool came_second = false;   // Another had taken its latest event before it.
  };

  User& UserOf(const Task& task);
  void Put(const Task& task, Sent sent, bool notified, bool to_all);
  bool IsShared(const Entry& entry) const {
    return entry.to_all && !consumers_compete_;
  }

  WaitKey mutex_;
  std::deque<Entry> entries_;
  uint64_t count_ = 0;
  uint64_t taken_ = 0;  // The highest number that anybody has taken.
  std::vector<User> users_;
  // One of them gets each event, although all are notified.
  bool consumers_compete_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_GUARDED_QUEUE_H_
