
#include "shim/observe/trace/span_tracker.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <tuple>

#include "osmodel/sync/read_write_lock.h"

namespace rtshim::trace {
namespace {

constexpr Time kBeforeStart = Time() - Duration::Picos(1);

// The writers of a read-write lock wait a little behind its start, which is
// aligned.
WaitKey AwaitedObject(const Wait& wait) {
  if (wait.queue == nullptr) return {};
  const WaitKey key = wait.queue->key;
  if (wait.kind != WaitKind::kReadWriteLock) return key;
  return {key.object(), key.offset() & ~ReadWriteLock::kWritersOffset};
}

}  // namespace

SpanTracker::SpanTracker(Dispatcher& kernel)
    : kernel_(kernel),
      in_handler_until_(kernel.scheduler().cores(), kBeforeStart) {
  for (const Task* task : kernel.tasks()) BeginSpan(*task);
  kernel.AddObserver(*this);
}

Span SpanTracker::SpanSoFar(const Task& task) const {
  Span span = open_[task.id];
  span.end = kernel_.now();
  span.work = task.statistics.cpu_time - span.work;
  if (span.state == TaskState::kRunning && task.state == span.state) {
    // What the scheduler has yet to settle.
    const Core& core = kernel_.scheduler().processor(task.core).core;
    span.work += std::max(span.end - core.free_at(), Duration());
  }
  return span;
}

void SpanTracker::EndSpan(const Task& task) {
  if (open_[task.id].begin == kernel_.now()) return;
  const Span span = SpanSoFar(task);
  for (Listener* listener : listeners_) listener->OnSpan(span);
}

void SpanTracker::BeginSpan(const Task& task) {
  if (task.id >= std::ssize(open_)) open_.resize(task.id + 1);
  open_[task.id] = {.begin = kernel_.now(),
                    .end = kernel_.now(),
                    .work = task.statistics.cpu_time,
                    .object = AwaitedObject(task.wait),
                    .task = task.id,
                    .core = static_cast<int16_t>(task.core),
                    .state = task.state,
                    .wait = task.wait.kind};
}

void SpanTracker::StateChanged(const Task& task, TaskState before) {
  if (before != TaskState::kNew) EndSpan(task);
  BeginSpan(task);
  if (task.state == TaskState::kRunning) {
    in_handler_until_[task.core] = kBeforeStart;
  }
}

void SpanTracker::Waking(const Task& task, CoreId from) {
  if (from == kNoCore) return;
  const bool by_interrupt = kernel_.now() <= in_handler_until_[from];
  const Task* waker =
      by_interrupt ? nullptr : kernel_.scheduler().processor(from).task;
  if (waker != nullptr) open_[task.id].waker = waker->id;
  if (waker == nullptr && !by_interrupt) return;
  for (Listener* listener : listeners_) listener->OnWake(task, waker, from);
}

void SpanTracker::Interrupted(CoreId core, std::string_view name, Time start,
                              Duration length) {
  in_handler_until_[core] = start + length;
  for (Listener* listener : listeners_) {
    listener->OnInterrupt(core, name, start, length);
  }
}

void SpanTracker::JobFinished(const Task& task, const Job& job) {
  for (Listener* listener : listeners_) listener->OnJob(task, job);
}

void SpanTracker::LockTaken(const Task& task, WaitKey lock) {
  holds_.emplace(std::pair(task.id, lock), kernel_.now());
}

void SpanTracker::LockReleased(const Task& task, WaitKey lock) {
  const auto [first, end] = holds_.equal_range({task.id, lock});
  if (first == end) return;
  const Time since = holds_.extract(std::prev(end)).mapped();
  if (holds_.contains({task.id, lock})) return;
  for (Listener* listener : listeners_) listener->OnHold(task, lock, since);
}

void SpanTracker::Close() {
  for (const Task* task : kernel_.tasks()) {
    if (task->state != TaskState::kExited) EndSpan(*task);
  }
  // Latest first, so that the order does not depend on addresses.
  std::vector<std::tuple<Time, int, WaitKey>> held;
  held.reserve(holds_.size());
  for (const auto& [key, since] : holds_) {
    held.emplace_back(since, key.first, key.second);
  }
  std::ranges::sort(held, std::greater());
  for (const auto& [since, task, lock] : held) {
    LockReleased(*kernel_.tasks()[task], lock);
  }
}

}  // namespace rtshim::trace
