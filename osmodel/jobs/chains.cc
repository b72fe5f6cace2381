#include "osmodel/jobs/chains.h"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace rtshim {
namespace {

constexpr size_t kMostHeld = 256;
constexpr size_t kMostRecent = 16;
constexpr size_t kMostLocks = 256;

Time StartOf(const Instance& instance) { return instance.legs.front().from; }

}  // namespace

Chains::Chains(const std::vector<ChainSettings>& settings,
               const Dispatcher& dispatcher, const Untimed& untimed)
    : dispatcher_(dispatcher), untimed_(untimed) {
  for (const ChainSettings& chain : settings) {
    chains_.push_back({chain, std::vector<Chain::Stage>(chain.threads.size())});
  }
}

void Chains::Assign(const Task& task,
                    absl::FunctionRef<bool(const std::string&)> matches) {
  std::vector<Role>& roles = roles_[task.id];
  for (int chain = 0; chain < std::ssize(chains_); ++chain) {
    for (size_t stage = 0; stage < chains_[chain].stages.size(); ++stage) {
      const auto is_this = [&](const Role& role) {
        return role.chain == chain && role.stage == stage;
      };
      std::vector<const Task*>& tasks = chains_[chain].stages[stage].tasks;
      if (!matches(chains_[chain].settings.threads[stage])) {
        if (std::erase_if(roles, is_this) > 0) std::erase(tasks, &task);
      } else if (std::ranges::none_of(roles, is_this)) {
        roles.push_back({chain, stage});
        tasks.push_back(&task);
      }
    }
  }
  if (roles.empty()) roles_.erase(task.id);
}

void Chains::Hold(Role& role, const Task& task, Instance instance, Time from) {
  // The oldest decide the verdict.
  if (role.held.size() == kMostHeld) return;
  instance.legs.push_back({.task = &task,
                           .from = from,
                           .taken = dispatcher_.now(),
                           .usage = Usage::Of(task)});
  role.held.push_back(std::move(instance));
  role.handed_on = false;
}

Instance Chains::Closed(Instance instance, Time at) const {
  Leg& leg = instance.legs.back();
  leg.to = std::max(at, leg.taken);
  leg.usage = Usage::Of(*leg.task) - leg.usage;
  return instance;
}

void Chains::Sample(Role& role, const Task& task) {
  Chain::Stage& stage = StageOf(role);
  const std::optional<Instance>& newest =
      chains_[role.chain].stages[role.stage - 1].published;
  if (stage.gets_messages || !newest || StartOf(*newest) == stage.sampled)
    return;
  stage.sampled = StartOf(*newest);
  role.held.clear();
  Hold(role, task, *newest, newest->legs.back().to);
}

void Chains::JobBegan(const Task& task, Time release,
                      const Untimed::Marker& idle) {
  for (Role& role : roles_[task.id]) {
    role.held.clear();
    role.sampled = false;
    role.unlocks = 0;
    role.cpu_at_start = task.statistics.cpu_time;
    if (role.stage == 0) {
      Hold(role, task, {role.chain, idle.all_host_time, {}}, release);
    } else {
      Sample(role, task);
    }
  }
}

void Chains::JobEnded(const Task& task, Time finish) {
  for (Role& role : roles_[task.id]) {
    role.usual_unlocks = role.unlocks;
    role.usual_cpu = task.statistics.cpu_time - role.cpu_at_start;
    if (!IsLast(role)) {
      const std::optional<Instance>& published = StageOf(role).published;
      if (!role.held.empty() &&
          (!published || StartOf(*published) != StartOf(role.held.back())))
        Publish(role);
      role.handed_on = true;
      continue;
    }
    for (Instance& instance : std::exchange(role.held, {}))
      Finish(Closed(std::move(instance), finish), /*finished=*/true);
  }
}

Instances Chains::Outgoing(const Task& task) {
  std::vector<Instance> all;
  for (Role& role : roles_[task.id]) {
    if (IsLast(role)) continue;
    for (const Instance& instance : role.held)
      all.push_back(Closed(instance, dispatcher_.now()));
  }
  return all.empty() ? nullptr
                     : std::make_shared<std::vector<Instance>>(std::move(all));
}

void Chains::Receive(const Task& task, const Instances& instances,
                     bool only_newest) {
  for (Role& role : roles_[task.id]) {
    for (const Instance& instance : *instances) {
      if (instance.chain != role.chain || instance.legs.size() != role.stage)
        continue;
      if (!std::exchange(StageOf(role).gets_messages, true) || only_newest)
        role.held.clear();
      Hold(role, task, instance, instance.legs.back().to);
    }
  }
}

void Chains::Publish(Role& role) {
  if (!role.held.empty())
    StageOf(role).published = Closed(role.held.back(), dispatcher_.now());
}

void Chains::Publish(const Task& task) {
  for (Role& role : roles_[task.id]) Publish(role);
}

void Chains::LockTaken(const Task& task, WaitKey lock) {
  for (Role& role : roles_[task.id]) {
    if (StageOf(role).locks.size() < kMostLocks)
      StageOf(role).locks.insert(lock);
    if (role.stage > 0 &&
        chains_[role.chain].stages[role.stage - 1].locks.contains(lock) &&
        !std::exchange(role.sampled, true)) {
      Sample(role, task);
    }
  }
}

void Chains::LockReleased(const Task& task, WaitKey lock) {
  for (Role& role : roles_[task.id]) {
    if (IsLast(role)) continue;
    const Chain::Stage& next = chains_[role.chain].stages[role.stage + 1];
    if (!next.gets_messages &&
        (next.locks.empty() || next.locks.contains(lock)) &&
        ++role.unlocks >= role.usual_unlocks &&
        (task.statistics.cpu_time - role.cpu_at_start) * 2 >= role.usual_cpu) {
      Publish(role);
    }
  }
}

bool Chains::IsOverdue(int chain, Time start) const {
  return dispatcher_.now() - start >
         chains_[chain].settings.deadline.value_or(Duration::Infinite());
}

bool Chains::HoldsOverdue(const Task& task) const {
  return std::ranges::any_of(roles_.at(task.id), [&](const Role& role) {
    return IsLast(role) && !role.held.empty() &&
           IsOverdue(role.chain, StartOf(role.held.front()));
  });
}

void Chains::Cut(const Task& task, std::optional<Time> woken) {
  for (Role& role : roles_[task.id]) {
    if (woken) {
      role.held.clear();
      Hold(role, task, {role.chain, untimed_.host_time(), {}}, *woken);
    }
    if (role.handed_on) continue;
    const auto& recent = chains_[role.chain].recent;
    for (Instance& instance : std::exchange(role.held, {})) {
      // The thread may have sent it on long before the end of its own job.
      const bool has_arrived = !IsLast(role) && !recent.empty() &&
                               recent.back().first.release >= StartOf(instance);
      if (has_arrived || !IsOverdue(role.chain, StartOf(instance))) continue;
      Finish(Closed(std::move(instance), dispatcher_.now()),
             /*finished=*/false);
    }
  }
}

void Chains::Finish(Instance instance, bool finished) {
  Chain& chain = chains_[instance.chain];
  std::erase_if(chain.recent, [&](const auto& earlier) {
    return earlier.first.release == StartOf(instance) &&
           earlier.second.front().task == instance.legs.front().task;
  });
  const Job job{
      .release = StartOf(instance),
      .finish = instance.legs.back().to,
      .deadline = chain.settings.deadline.value_or(Duration::Infinite()),
      .host_time = untimed_.host_time() - instance.host_time_before,
      .finished = finished};
  chain.recent.emplace_back(job, std::move(instance.legs));
  if (chain.recent.size() > kMostRecent) Count(chain);
}

void Chains::Count(Chain& chain) {
  auto& [job, legs] = chain.recent.front();
  if (chain.instances.count() == 0 ||
      job.response() > chain.instances.response_times().largest()) {
    chain.worst = std::move(legs);
  }
  chain.instances.Add(job);
  chain.recent.pop_front();
}

void Chains::Close() {
  for (Chain& chain : chains_) {
    while (!chain.recent.empty()) Count(chain);
  }
}

}  // namespace rtshim
