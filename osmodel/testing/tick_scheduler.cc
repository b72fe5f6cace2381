#include "osmodel/testing/tick_scheduler.h"

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

namespace rtshim {
namespace {

struct Progress {
  int release;  // Of the job in hand, or of the next one.
  int left = 0;
  int slice_left;
  int queued_at = -1;
};

class TickScheduler {
 public:
  explicit TickScheduler(const TaskSet& set) : set_(set) {
    for (const PeriodicTask& task : set.tasks) {
      tasks_.push_back({.release = task.offset, .slice_left = set.slice});
    }
  }

  // False if the choice is open.
  bool Step(int now, Schedule& schedule) {
    for (size_t i = 0; i < tasks_.size(); ++i) {
      Progress& task = tasks_[i];
      if (task.left == 0 && task.release <= now) {
        task.left = set_.tasks[i].cost;
        // A late job follows the last one without a break, unless its new
        // deadline moves it.
        if (task.release == now || set_.by_deadline) Enqueue(task, now);
      }
    }
    std::vector<size_t> chosen = Choose();
    while (EndSlices(chosen, now)) chosen = Choose();
    if (HasTie()) return false;
    auto& running = schedule.emplace_back();
    for (const size_t i : chosen) {
      running.set(i);
      Progress& task = tasks_[i];
      --task.slice_left;
      if (--task.left == 0) task.release += set_.tasks[i].period;
      // Its next release has come, so it never waits.
      if (task.left == 0 && task.release == now + 1 && !set_.by_deadline) {
        task.left = set_.tasks[i].cost;
      }
    }
    EndSlices(chosen, now + 1);
    return true;
  }

 private:
  static void Enqueue(Progress& task, int now) { task.queued_at = now; }

  // The less, the sooner.
  std::pair<int, int> Urgency(size_t i) const {
    return {set_.by_deadline ? tasks_[i].release + set_.tasks[i].period
                             : -set_.tasks[i].priority,
            tasks_[i].queued_at};
  }

  std::vector<size_t> Ready() const {
    std::vector<size_t> ready;
    for (size_t i = 0; i < tasks_.size(); ++i) {
      if (tasks_[i].left > 0) ready.push_back(i);
    }
    std::ranges::sort(ready, {}, [&](size_t i) {
      return std::pair(Urgency(i), set_.tasks[i].core);
    });
    return ready;
  }

  std::vector<size_t> Choose() const {
    std::vector<size_t> chosen;
    std::map<int, int> taken;
    for (const size_t i : Ready()) {
      const int core = set_.tasks[i].core;
      if (++taken[core] <= (core < 0 ? set_.cores : 1)) chosen.push_back(i);
    }
    return chosen;
  }

  bool HasTie() const {
    const std::vector<size_t> ready = Ready();
    return std::ranges::adjacent_find(ready, [&](size_t a, size_t b) {
             return Urgency(a) == Urgency(b) &&
                    set_.tasks[a].core == set_.tasks[b].core;
           }) != ready.end();
  }

  bool EndSlices(const std::vector<size_t>& running, int now) {
    bool any = false;
    for (const size_t i : running) {
      Progress& task = tasks_[i];
      const bool goes_on = task.left > 0 || task.release <= now;
      if (set_.tasks[i].round_robin && task.slice_left == 0 && goes_on) {
        task.slice_left = set_.slice;
        Enqueue(task, now);
        any = true;
      }
    }
    return any;
  }

  const TaskSet& set_;
  std::vector<Progress> tasks_;
};

}  // namespace

Schedule ScheduleTickByTick(const TaskSet& set, int ticks) {
  TickScheduler scheduler(set);
  Schedule schedule;
  for (int now = 0; now < ticks && scheduler.Step(now, schedule);) ++now;
  return schedule;
}

}  // namespace rtshim
