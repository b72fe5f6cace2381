#include "osmodel/wait_queue.h"

#include <absl/container/flat_hash_map.h>

#include <memory>

namespace rtshim {

struct WaitTable::Queues
    : absl::flat_hash_map<const void*, std::unique_ptr<WaitQueue>> {};

WaitTable::WaitTable() : queues_(std::make_unique<Queues>()) {}
WaitTable::~WaitTable() = default;

WaitQueue& WaitTable::At(const void* object) {
  if (const auto found = queues_->find(object); found != queues_->end()) {
    return *found->second;
  }
  if (queues_->size() >= sweep_at_) {
    absl::erase_if(*queues_, [](const auto& entry) {
      const WaitQueue& queue = *entry.second;
      return queue.waiters.empty() && queue.owner == nullptr &&
             !queue.inversion_reported;
    });
    sweep_at_ = 2 * queues_->size() + 1024;
  }
  auto& queue = (*queues_)[object];
  queue = std::make_unique<WaitQueue>();
  queue->object = object;
  return *queue;
}

WaitQueue* WaitTable::Find(const void* object) const {
  const auto found = queues_->find(object);
  if (found == queues_->end() || found->second->waiters.empty()) return nullptr;
  return found->second.get();
}

}  // namespace rtshim
