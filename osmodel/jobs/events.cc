#include "osmodel/jobs/events.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace rtshim {
namespace {

constexpr size_t kMostSections = 16;

Sent Outgoing(Caller& self) {
  const Thread& thread = self.thread();
  if (thread.pacing != nullptr) thread.pacing->NoteSend();
  Chains& chains = self.kernel().chains();
  Sent sent{self.now(),
            {},
            chains.Has(thread) ? chains.Outgoing(thread) : nullptr,
            /*by_thread=*/true};
  // The mask tells whether the thread has jumped out of that handler.
  if (thread.handled_timer && (thread.handled_timer->first == 0 ||
                               (thread.blocked_signals &
                                SignalBit(thread.handled_timer->first)) != 0)) {
    sent.at = thread.handled_timer->second.release;
    sent.period = thread.handled_timer->second.period;
  }
  return sent;
}

void Take(Caller& self, PlaceId loop, std::span<const Sent> events,
          Pacing::Taking taking) {
  if (self.thread().pacing == nullptr &&
      (events.empty() || events.front().period.is_zero()))
    return;
  self.pacing().Take(loop, events, taking);
  self.AwaitCore();
}

CriticalSection* SectionOf(Thread& thread, WaitKey lock) {
  const auto found =
      std::ranges::find(thread.sections, lock, &CriticalSection::lock);
  return found == thread.sections.end() ? nullptr : &*found;
}

// The thread leaves `section` without having waited for `condition`.
void PassCondition(Caller& self, WaitKey condition,
                   const CriticalSection& section) {
  Thread& thread = self.thread();
  GuardedQueue& queue = self.kernel().queues().Behind(condition, {});
  const bool may_guess = thread.pacing != nullptr &&
                         thread.pacing->takes_events() &&
                         !thread.pacing->has_timed_loop();
  const GuardedQueue::Passes passes =
      section.place == 0 ? GuardedQueue::Passes::kIdly
                         : queue.Classify(thread, section.place, may_guess);
  if (passes == GuardedQueue::Passes::kIdly) {
    if (section.place != 0 && queue.IsProducer(thread))
      queue.Pass(thread, Outgoing(self));
    return;
  }
  const auto take = [&](Time at) {
    const std::optional<Sent> event = queue.Take(thread, self.now());
    if (event && thread.pacing != nullptr)
      thread.pacing->Take(PlaceOf(condition), {&*event, 1}, {.at = at});
  };
  if (passes == GuardedQueue::Passes::kTakingAgain) take(self.now());
  take(section.since);
}

}  // namespace

void SendEvent(Caller& self, PlaceId queue, int64_t units, int priority) {
  if (!FollowsEvents(self)) return;
  self.kernel().queues().Activate();
  self.kernel().queues().At(queue).backlog.Put(Outgoing(self), units, priority);
}

void TakeEvents(Caller& self, PlaceId queue, int64_t units, PlaceId loop,
                Pacing::Taking taking) {
  if (!self.kernel().queues().active()) return;
  Backlog& backlog = self.kernel().queues().At(queue).backlog;
  const bool is_known = !backlog.empty();
  std::vector<Sent> events;
  backlog.Take(units, events);
  // The rest of a message is no new event.
  if (!is_known || !events.empty()) Take(self, loop, events, taking);
}

void NoteEmpty(Caller& self, PlaceId queue) {
  if (self.kernel().queues().active())
    self.kernel().queues().At(queue).backlog.Clear();
}

void NoteWaking(Caller& self) {
  Chains& chains = self.kernel().chains();
  if (chains.Has(self.thread())) chains.Publish(self.thread());
}

void TakeEvent(Caller& self, PlaceId loop, std::optional<Time> sent,
               Pacing::Taking taking) {
  const Sent event{sent.value_or(Time())};
  Take(self, loop, {&event, sent ? 1U : 0U}, taking);
}

void NotePost(Caller& self, WaitKey semaphore) {
  SendEvent(self, PlaceOf(semaphore));
  Queues::Queue& queue = self.kernel().queues().At(PlaceOf(semaphore));
  queue.is_lock |=
      queue.counts_resources && queue.last_taker == self.thread().id;
}

void NoteUnitTaken(Caller& self, WaitKey semaphore, int64_t left, bool waits) {
  const PlaceId id = PlaceOf(semaphore);
  Queues::Queue& queue = self.kernel().queues().At(id);
  queue.last_taker = self.thread().id;
  std::vector<Sent> events;
  // Another semaphore has been at this address.
  queue.backlog.Take(queue.backlog.units() - left - 1, events);
  events.clear();
  if (queue.backlog.units() > left) {
    queue.backlog.Take(1, events);
  } else {
    queue.counts_resources = true;
  }
  if (queue.is_lock || events.empty()) return;
  Take(self, id, events,
       {waits, queue.counts_resources ? Evidence::kWeak : Evidence::kEvents});
}

void NoteNotification(Caller& self, WaitKey condition, bool to_all) {
  Thread& thread = self.thread();
  Queues& queues = self.kernel().queues();
  queues.Activate();
  WaitKey mutex = queues.Behind(condition, {}).mutex();
  // Until somebody waits, it most likely goes with the latest mutex.
  if (mutex == WaitKey())
    mutex = thread.sections.empty() ? thread.last_unlocked
                                    : thread.sections.back().lock;
  queues.Behind(condition, mutex)
      .Notify(thread, Outgoing(self), to_all,
              SectionOf(thread, mutex) != nullptr);
}

void NoteConditionWait(Caller& self, WaitKey condition, WaitKey mutex) {
  CriticalSection* section = SectionOf(self.thread(), mutex);
  self.kernel()
      .queues()
      .Behind(condition, mutex)
      .Wait(self.thread(),
            section != nullptr ? std::exchange(section->place, 0) : 0);
}

void NoteConditionLeft(Caller& self, WaitKey condition, bool notified) {
  GuardedQueue& queue = self.kernel().queues().Behind(condition, {});
  if (CriticalSection* section = SectionOf(self.thread(), queue.mutex()))
    section->place = 0;
  if (!notified) return;
  const std::optional<Sent> event = queue.Take(self.thread(), self.now());
  Take(self, PlaceOf(condition),
       event ? std::span(&*event, 1) : std::span<const Sent>(), {});
}

void FollowLockTaken(Caller& self, WaitKey lock) {
  Kernel& kernel = self.kernel();
  Thread& thread = self.thread();
  if (LockObserver* observer = kernel.lock_observer())
    observer->LockTaken(thread, lock);
  if (thread.pacing != nullptr && kernel.untimed().any())
    kernel.untimed().LockTaken(thread, lock, thread.pacing->notes_at_start());
  if (!kernel.queues().active()) return;
  if (kernel.chains().Has(thread)) kernel.chains().LockTaken(thread, lock);
  // Another thread may have released some of them.
  if (thread.sections.size() == kMostSections)
    thread.sections.erase(thread.sections.begin());
  thread.sections.push_back({lock, self.CallPlace(), self.now()});
  for (const WaitKey condition : kernel.queues().ConditionsOf(lock))
    kernel.queues().Behind(condition, {}).Lock(thread);
}

void FollowLockReleased(Caller& self, WaitKey lock) {
  Kernel& kernel = self.kernel();
  Thread& thread = self.thread();
  if (LockObserver* observer = kernel.lock_observer())
    observer->LockReleased(thread, lock);
  if (kernel.untimed().any()) kernel.untimed().LockReleased(thread, lock);
  const CriticalSection* held = SectionOf(thread, lock);
  if (held == nullptr) return;
  const CriticalSection section = *held;
  thread.sections.erase(thread.sections.begin() +
                        (held - thread.sections.data()));
  thread.last_unlocked = lock;
  if (kernel.chains().Has(thread)) kernel.chains().LockReleased(thread, lock);
  for (const WaitKey condition : kernel.queues().ConditionsOf(lock))
    PassCondition(self, condition, section);
}

}  // namespace rtshim
