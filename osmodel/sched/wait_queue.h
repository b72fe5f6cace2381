// The tasks that wait for one object.
//
// As with Linux's futexes, real-time tasks are served by priority, and all
// others after them in order of arrival. The object's own state stays in the
// program's memory; a queue exists only for an object that has had waiters.

#ifndef RTSHIM_OSMODEL_SCHED_WAIT_QUEUE_H_
#define RTSHIM_OSMODEL_SCHED_WAIT_QUEUE_H_

#include <compare>
#include <cstddef>
#include <limits>
#include <unordered_map>

#include "hal/engine/indexed_heap.h"
#include "osmodel/sched/policy.h"
#include "osmodel/sched/task.h"
#include "osmodel/sched/wait_key.h"

namespace rtshim {

inline constexpr int kEveryWaiter = std::numeric_limits<int>::max();

// The rank with which a task waits, and which it lends to a lock's owner.
inline Rank WaitingRank(const Task& task) {
  return task.rank.band == Rank::Band::kDeadline ||
                 task.rank.band == Rank::Band::kFixed
             ? task.rank
             : Rank();
}

struct WaitQueue {
  struct Order {
    static bool Before(const Task& a, const Task& b) {
      const auto order = WaitingRank(a) <=> WaitingRank(b);
      return order != 0 ? order < 0 : a.arrival < b.arrival;
    }
    static int& Index(Task& task) { return task.heap_index; }
  };

  WaitKey key;  // For reports; never part of a decision.
  IndexedHeap<Task, Order> waiters;
  Task* owner = nullptr;  // Whom the waiters wait for, where that is known.
  bool lends_priority = false;
  bool inversion_reported = false;
};

class WaitTable {
 public:
  // The queue stays valid while it has waiters or an owner, and otherwise until
  // the next call.
  WaitQueue& At(WaitKey object);
  // Null if nobody waits for `object`.
  WaitQueue* Find(WaitKey object);

 private:
  std::unordered_map<WaitKey, WaitQueue, WaitKey::Hash> queues_;
  size_t sweep_at_ = 1024;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SCHED_WAIT_QUEUE_H_
