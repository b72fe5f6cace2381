#include "osmodel/jobs/queues.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace rtshim {
namespace {

// Nothing tells when an object is destroyed, so those that lie unused make
// room.
constexpr size_t kMostQueues = 1 << 14;

}  // namespace

template <typename Table>
auto& Queues::Use(Table& table, typename Table::key_type key) {
  if (table.size() >= kMostQueues && !table.contains(key)) {
    std::vector<uint64_t> uses;
    uses.reserve(table.size());
    for (const auto& [other, entry] : table) uses.push_back(entry.last_use);
    const auto middle = uses.begin() + std::ssize(uses) / 2;
    std::ranges::nth_element(uses, middle);
    std::erase_if(table, [&](const auto& entry) {
      return entry.second.last_use < *middle;
    });
    std::erase_if(conditions_, [&](const auto& pair) {
      return !guarded_.contains(pair.second);
    });
  }
  auto& entry = table[key];
  entry.last_use = ++uses_;
  return entry.queue;
}

Queues::Queue& Queues::At(PlaceId id) { return Use(plain_, id); }

GuardedQueue& Queues::Behind(WaitKey condition, WaitKey mutex) {
  GuardedQueue& queue = Use(guarded_, condition);
  if (mutex != WaitKey() && mutex != queue.mutex()) {
    conditions_.erase({queue.mutex(), condition});
    conditions_.insert({mutex, condition});
    queue.set_mutex(mutex);
  }
  return queue;
}

std::vector<WaitKey> Queues::ConditionsOf(WaitKey mutex) const {
  std::vector<WaitKey> conditions;
  for (auto pair = conditions_.lower_bound({mutex, WaitKey()});
       pair != conditions_.end() && pair->first == mutex; ++pair) {
    conditions.push_back(pair->second);
  }
  return conditions;
}

}  // namespace rtshim
