// Who waits for whom: priority inheritance and ceilings, cycles, inversions.
//
// A queue has an owner only while it has waiters, so an uncontended lock costs
// the model nothing.

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "osmodel/sched/dispatcher.h"

namespace rtshim {
namespace {

Task* AwaitedTask(const Task& task) {
  return task.state == TaskState::kBlocked && task.wait.queue != nullptr
             ? task.wait.queue->owner
             : nullptr;
}

Rank DeservedRank(const Task& task) {
  Rank rank = task.rescue_left.is_zero() ? task.policy->rank()
                                         : Rank{.band = Rank::Band::kRescued};
  for (const int ceiling : task.ceilings) {
    rank = std::min(rank, Rank::Fixed(ceiling));
  }
  for (const WaitQueue* queue : task.owned) {
    if (queue->lends_priority && !queue->waiters.empty()) {
      rank = std::min(rank, WaitingRank(*queue->waiters.top()));
    }
  }
  return rank;
}

}  // namespace

// Recomputes the rank of `task`, and of each owner along its chain of waits.
void Dispatcher::Rerank(Task& task) {
  for (Task* next = &task; next != nullptr; next = AwaitedTask(*next)) {
    const Rank rank = DeservedRank(*next);
    if (rank == next->rank) return;
    const bool running = next->state == TaskState::kRunning;
    if (running) scheduler_.Settle(next->core);
    scheduler_.SetRank(*next, rank);
    if (running) scheduler_.Replan(next->core);
    if (next->state == TaskState::kBlocked && next->wait.queue != nullptr) {
      next->wait.queue->waiters.Update(*next);
    }
  }
}

void Dispatcher::JoinQueue(Task& task, WaitQueue& queue) {
  task.wait.queue = &queue;
  queue.waiters.Update(task);
  if (queue.owner == nullptr) return;
  if (queue.lends_priority) {
    Rerank(*queue.owner);
  } else if (task.wait.kind != WaitKind::kJoin && WaitingRank(task) != Rank() &&
             !queue.inversion_reported &&
             std::ranges::count(inversion_candidates_, &queue) == 0) {
    inversion_candidates_.push_back(&queue);
  }
}

void Dispatcher::LeaveQueue(Task& task) {
  WaitQueue* queue = std::exchange(task.wait.queue, nullptr);
  if (queue == nullptr) return;
  queue->waiters.Remove(task);
  if (queue->waiters.empty()) std::erase(inversion_candidates_, queue);
  if (queue->owner == nullptr) return;
  if (queue->waiters.empty()) {
    SetOwner(*queue, nullptr);
  } else if (queue->lends_priority) {
    Rerank(*queue->owner);
  }
}

void Dispatcher::SetOwner(WaitQueue& queue, Task* owner) {
  Task* before = std::exchange(queue.owner, owner);
  if (before == owner) return;
  if (before != nullptr) {
    std::erase(before->owned, &queue);
    Rerank(*before);
  }
  if (owner != nullptr) {
    owner->owned.push_back(&queue);
    Rerank(*owner);
  }
}

Task* Dispatcher::HandOver(WaitKey lock, CoreId from) {
  WaitQueue* queue = wait_table_.Find(lock);
  if (queue == nullptr) return nullptr;
  Task& heir = *queue->waiters.top();
  Wake(heir, WakeReason::kWoken, from);
  if (!queue->waiters.empty()) SetOwner(*queue, &heir);
  return &heir;
}

void Dispatcher::AddCeiling(Task& task, int priority) {
  task.ceilings.push_back(priority);
  Rerank(task);
}

void Dispatcher::RemoveCeiling(Task& task, int priority) {
  const auto found = std::ranges::find(task.ceilings, priority);
  if (found != task.ceilings.end()) task.ceilings.erase(found);
  Rerank(task);
}

std::vector<const Task*> Dispatcher::WaitCycle(const Task& task) const {
  size_t length = 0;
  const Task* next = &task;
  do {
    if (!next->wait.timeout.time.is_never()) return {};
    next = AwaitedTask(*next);
    if (next == nullptr || ++length > tasks_.size()) return {};
  } while (next != &task);
  std::vector<const Task*> cycle;
  for (; cycle.size() < length; next = AwaitedTask(*next)) {
    cycle.push_back(next);
  }
  return cycle;
}

void Dispatcher::FindInversions() {
  for (WaitQueue* queue : inversion_candidates_) {
    const Task* owner = queue->owner;
    if (owner == nullptr || owner->state != TaskState::kReady) continue;
    const Task& waiter = *queue->waiters.top();
    scheduler_.CoresFor(*owner).ForEach([&](CoreId core) {
      const Task* intruder = scheduler_.processor(core).task;
      if (queue->inversion_reported || intruder == nullptr ||
          intruder->rank <= waiter.rank ||
          WaitingRank(*intruder) >= WaitingRank(*owner)) {
        return;
      }
      queue->inversion_reported = true;
      for (Observer* observer : scheduler_.observers()) {
        observer->PriorityInverted(waiter, *intruder);
      }
    });
  }
  std::erase_if(inversion_candidates_, [](const WaitQueue* queue) {
    return queue->inversion_reported;
  });
}

}  // namespace rtshim
