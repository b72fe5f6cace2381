#include "osmodel/jobs/guarded_queue.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

namespace rtshim {
namespace {

// Beyond this, events count as having come earlier than they did.
constexpr size_t kMostEntries = 1 << 16;
constexpr size_t kMostPlaces = 8;
// How far to look for a notification behind mere passes.
constexpr int kMostPasses = 64;

}  // namespace

GuardedQueue::User& GuardedQueue::UserOf(const Task& task) {
  const auto found = std::ranges::find(users_, &task, &User::task);
  if (found != users_.end()) return *found;
  std::erase_if(users_, [](const User& user) {
    return user.task->state == TaskState::kExited;
  });
  return users_.emplace_back(User{&task});
}

bool GuardedQueue::IsProducer(const Task& task) const {
  const auto found = std::ranges::find(users_, &task, &User::task);
  return found != users_.end() && found->is_producer;
}

void GuardedQueue::Put(const Task& task, Sent sent, bool notified,
                       bool to_all) {
  if (entries_.size() == kMostEntries) {
    entries_[1].sent = entries_[0].sent;
    entries_.pop_front();
  }
  entries_.push_back({std::move(sent), &task, ++count_, notified, to_all});
}

void GuardedQueue::Notify(const Task& task, Sent sent, bool to_all,
                          bool locked) {
  User& user = UserOf(task);
  user.is_producer = true;
  const bool follows_pass = !std::exchange(user.has_notified, true) && !locked;
  if (!follows_pass || user.pass == 0) {
    Put(task, std::move(sent), /*notified=*/true, to_all);
    return;
  }
  // The pass was the event, and may have been taken already.
  const auto entry =
      std::ranges::lower_bound(entries_, user.pass, {}, &Entry::number);
  if (entry == entries_.end() || entry->number != user.pass) return;
  *entry = {std::move(sent), &task, user.pass, /*notified=*/true, to_all};
}

void GuardedQueue::Pass(const Task& task, Sent sent) {
  User& user = UserOf(task);
  if (user.has_notified) return;
  Put(task, std::move(sent), /*notified=*/false, /*to_all=*/false);
  user.pass = count_;
}

void GuardedQueue::Wait(const Task& task, PlaceId place) {
  User& user = UserOf(task);
  if (place == 0) {
    consumers_compete_ |= user.came_second;
  } else if (std::ranges::count(user.places, place) > 0) {
    user.has_returned = true;
  } else if (user.places.size() < kMostPlaces) {
    user.places.push_back(place);
  }
  user.last_place = 0;
  user.seen = count_;
  uint64_t seen_by_all = count_;
  for (const User& other : users_) {
    if (!other.places.empty() && other.task->state != TaskState::kExited)
      seen_by_all = std::min(seen_by_all, other.seen);
  }
  while (!entries_.empty() && (entries_.front().number <= seen_by_all ||
                               !IsShared(entries_.front())))
    entries_.pop_front();
}

GuardedQueue::Passes GuardedQueue::Classify(const Task& task, PlaceId place,
                                            bool may_guess) {
  User& user = UserOf(task);
  const bool recurs = std::exchange(user.last_place, place) == place;
  if (std::ranges::count(user.places, place) > 0) {
    user.has_returned = true;
    return Passes::kTaking;
  }
  if (user.has_returned || !may_guess ||
      (user.is_producer && user.places.empty()))
    return Passes::kIdly;
  if (place == user.guessed) return Passes::kTaking;
  if (!recurs) return Passes::kIdly;
  user.guessed = place;
  return Passes::kTakingAgain;
}

std::optional<Sent> GuardedQueue::Take(const Task& task, Time time) {
  User& user = UserOf(task);
  const auto first =
      std::ranges::upper_bound(entries_, user.seen, {}, &Entry::number);
  auto chosen = entries_.end();
  int passes = 0;
  for (auto entry = first; entry != entries_.end() && entry->sent.at <= time &&
                           passes < kMostPasses;
       ++entry) {
    if (entry->sender == &task) continue;
    if (chosen == entries_.end() || entry->notified) chosen = entry;
    if (entry->notified) break;
    ++passes;
  }
  if (chosen == entries_.end()) return std::nullopt;
  Sent sent = chosen->sent;
  user.seen = chosen->number;
  user.came_second = chosen->number <= taken_;
  taken_ = std::max(taken_, chosen->number);
  if (!IsShared(*chosen)) entries_.erase(chosen);
  return sent;
}

}  // namespace rtshim
