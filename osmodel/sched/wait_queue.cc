
#include "osmodel/sched/wait_queue.h"

namespace rtshim {

WaitQueue& WaitTable::At(WaitKey object) {
  if (const auto found = queues_.find(object); found != queues_.end()) {
    return found->second;
  }
  if (queues_.size() >= sweep_at_) {
    std::erase_if(queues_, [](const auto& entry) {
      const WaitQueue& queue = entry.second;
      return queue.waiters.empty() && queue.owner == nullptr &&
             !queue.inversion_reported;
    });
    sweep_at_ = 2 * queues_.size() + 1024;
  }
  WaitQueue& queue = queues_[object];
  queue.key = object;
  return queue;
}

WaitQueue* WaitTable::Find(WaitKey object) {
  const auto found = queues_.find(object);
  if (found == queues_.end() || found->second.waiters.empty()) return nullptr;
  return &found->second;
}

}  // namespace rtshim
