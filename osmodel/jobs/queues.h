// The program's queues, by the object that they are behind.

#ifndef RTSHIM_OSMODEL_JOBS_QUEUES_H_
#define RTSHIM_OSMODEL_JOBS_QUEUES_H_

#include <cstdint>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "osmodel/jobs/backlog.h"
#include "osmodel/jobs/guarded_queue.h"
#include "osmodel/sched/wait_key.h"

namespace rtshim {

class Queues {
 public:
  struct Queue {
    Backlog backlog;
    // Semaphores.
    bool counts_resources = false;  // It had units that nobody had posted.
    bool is_lock = false;           // A thread has posted what it had taken.
    int last_taker = -1;
  };

  // Nothing is followed until some thread's jobs depend on it.
  bool active() const { return active_; }
  void Activate() { active_ = true; }

  // The results last until the next call.
  Queue& At(PlaceId id);
  GuardedQueue& Behind(WaitKey condition, WaitKey mutex);
  // The conditions that go with `mutex`.
  std::vector<WaitKey> ConditionsOf(WaitKey mutex) const;

 private:
  template <typename T>
  struct Entry {
    T queue;
    uint64_t last_use = 0;
  };

  template <typename Table>
  auto& Use(Table& table, typename Table::key_type key);

  bool active_ = false;
  uint64_t uses_ = 0;
  std::unordered_map<PlaceId, Entry<Queue>> plain_;
  std::unordered_map<WaitKey, Entry<GuardedQueue>, WaitKey::Hash> guarded_;
  std::set<std::pair<WaitKey, WaitKey>>
      conditions_;  // With their mutexes first.
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_QUEUES_H_
