// Follows data along the target's [[chains]].
//
// An instance starts at a release of the first thread. Whatever a thread sends
// carries the instances that it holds, and the next stage holds them from the
// moment that it takes the message. An instance ends with the last stage's job.
//
// Data in shared memory cannot be seen. So a stage that gets no messages from
// the one before it takes the newest instance that this has published: at the
// start of its job, and again at its first lock that both use. A stage
// publishes when it last releases such a lock, if that is in the second half of
// its work, or else at the end of its job.

#ifndef RTSHIM_OSMODEL_JOBS_CHAINS_H_
#define RTSHIM_OSMODEL_JOBS_CHAINS_H_

#include <absl/functional/function_ref.h>

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/time.h"
#include "osmodel/jobs/jobs.h"
#include "osmodel/jobs/untimed.h"
#include "osmodel/jobs/usage.h"
#include "osmodel/sched/dispatcher.h"
#include "target/chain_settings.h"

namespace rtshim {

// The part of an instance that one stage takes.
struct Leg {
  const Task* task;
  Time from;   // The release, or when the stage before handed it on.
  Time taken;  // When the thread began on it.
  Time to{};
  Usage usage{};  // From `taken` on.
};

struct Instance {
  int chain;
  Duration host_time_before;
  std::vector<Leg> legs;  // So far.
};

// What a message carries.
using Instances = std::shared_ptr<const std::vector<Instance>>;

class Chains {
 public:
  struct Chain {
    // What the threads of one stage have in common.
    struct Stage {
      std::vector<const Task*> tasks;  // That have ever been in it.
      std::set<WaitKey> locks;
      std::optional<Instance> published;
      Time sampled = Time::Never();  // The start of the latest that it took so.
      bool gets_messages = false;
    };

    ChainSettings settings;
    std::vector<Stage> stages;
    Jobs instances{};
    std::vector<Leg> worst{};
    // A further message of an instance may still make it longer.
    std::deque<std::pair<Job, std::vector<Leg>>> recent{};
  };

  Chains(const std::vector<ChainSettings>& settings,
         const Dispatcher& dispatcher, const Untimed& untimed);

  const std::vector<Chain>& all() const { return chains_; }
  // Puts the thread into the stages whose pattern `matches` its name.
  void Assign(const Task& task,
              absl::FunctionRef<bool(const std::string&)> matches);
  bool Has(const Task& task) const {
    return !roles_.empty() && roles_.contains(task.id);
  }

  // The rest is only for the threads that it has.

  // `idle` is from when the thread had last caught up.
  void JobBegan(const Task& task, Time release, const Untimed::Marker& idle);
  void JobEnded(const Task& task, Time finish);
  Instances Outgoing(const Task& task);
  void Receive(const Task& task, const Instances& instances, bool only_newest);
  void Publish(const Task& task);
  void LockTaken(const Task& task, WaitKey lock);
  void LockReleased(const Task& task, WaitKey lock);
  // Whether it has yet to hand on or end an instance that is past its deadline.
  bool HoldsOverdue(const Task& task) const;
  // The run ends in the thread's job, so those instances are misses. With
  // `woken`, it has a message but has had no core to take it since then.
  void Cut(const Task& task, std::optional<Time> woken);

  void Close();

 private:
  struct Role {
    int chain;
    size_t stage;
    std::vector<Instance> held{};  // Their last legs have the usage at `taken`.
    bool handed_on = false;
    bool sampled = false;   // At a lock, in this job.
    int unlocks = 0;        // Of locks that the next stage uses, in this job,
    int usual_unlocks = 0;  // and in the one before.
    Duration cpu_at_start{};
    Duration usual_cpu = Duration::Micros(40);  // Of the job before.
  };

  Chain::Stage& StageOf(const Role& role) {
    return chains_[role.chain].stages[role.stage];
  }
  bool IsLast(const Role& role) const {
    return role.stage + 1 == chains_[role.chain].stages.size();
  }
  bool IsOverdue(int chain, Time start) const;
  void Hold(Role& role, const Task& task, Instance instance, Time from);
  Instance Closed(Instance instance, Time at) const;
  void Sample(Role& role, const Task& task);
  void Publish(Role& role);
  void Finish(Instance instance, bool finished);
  static void Count(Chain& chain);

  const Dispatcher& dispatcher_;
  const Untimed& untimed_;
  std::vector<Chain> chains_;
  std::unordered_map<int, std::vector<Role>> roles_;  // By task.
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_CHAINS_H_
