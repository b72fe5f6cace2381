// The resource network: jobs that go from step to step and use resources.
//
// A step does, in this order, whichever of these it is set up for: join, batch,
// acquire, use, release, resize, raise an interrupt, split, and go on.
//
// A job that forks stays behind while its branches run. It goes on from the
// join that they reach once all of them have arrived or ended, and ends if none
// reaches one. A batch is likewise a job that carries others; they end with it
// unless a step splits it. A job that ends or is dropped gives back what it
// still holds.
//
// A memory's access takes its plain time, and `contention` times that again for
// each other access in progress when it begins.

#ifndef RTSHIM_HAL_RESOURCES_NETWORK_H_
#define RTSHIM_HAL_RESOURCES_NETWORK_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "hal/engine/arrivals.h"
#include "hal/engine/random.h"
#include "hal/engine/surroundings.h"
#include "hal/interrupts/interrupt_lines.h"
#include "hal/resources/resource.h"

namespace rtshim {

class Network {
 public:
  using Done = std::function<void(bool dropped)>;
  // Serves `work` on `unit`, and calls `finished` when that is over.
  using Server = std::function<void(int unit, const Work& work,
                                    std::function<void()> finished)>;

  Network(Surroundings& around, InterruptLines& interrupts);

  Resource& resource(const std::string& name);
  // For a resource of kind kCores.
  void SetServer(const std::string& resource, Server server);
  // Adds a step of a device's own, which uses `resource` for `time` and ends.
  int AddStep(Resource& resource, Duration time);

  // `step` is a position in the target's steps, or from AddStep().
  void Submit(int step, const Work& work, Done done);

 private:
  // What a job does next, within its step.
  enum class Phase : uint8_t { kJoin, kBatch, kAcquire, kUse, kLeave, kEnd };

  struct Job {
    Work work;
    Time born;
    Done done;
    int step = 0;
    Phase phase = Phase::kJoin;
    bool dropped = false;
    Duration left;  // Of its service.
    int unit = 0;
    std::vector<std::pair<Resource*, int>> held;
    Job* parent = nullptr;
    int branches = 0;  // That are still under way.
    int join_step = -1;
    std::vector<Job*> carried;
  };

  struct Step {
    Step(StepSettings step_settings, Network& network);

    const StepSettings settings;
    Resource* acquire = nullptr;
    Resource* use = nullptr;
    Resource* release = nullptr;
    InterruptPin interrupt;
    std::vector<int> next;  // -1 ends the job.
    Random random;
    std::vector<Job*> collected;
    Alarm batch_timeout;
    int64_t* passed = nullptr;
    Series* age = nullptr;
  };

  struct Workload {
    Workload(const WorkloadSettings& settings, Network& network);

    Random random;
    Arrivals arrivals;
    const int step;
    Probe& probe;
    int64_t& arrived;
    int64_t& completed;
    int64_t& dropped;
    Series& latency;
  };

  Job& NewJob(const Work& work, Time born);
  void Arrive(const WorkloadSettings& settings, Workload& workload);
  // Jobs move through a queue rather than by calling each other, so the stack
  // stays shallow however many of them one event sets going.
  void Resume(Job& job, Phase phase);
  void Perform(Job& job);
  void Collect(Job& job, Step& step);
  void SendBatch(Step& step);
  void Acquire(Job& job, Step& step);
  void Use(Job& job, Step& step);
  void Queue(Job& job);
  void Serve(Job& job);
  void Leave(Job& job, Step& step);
  void Route(Job& job, Step& step);
  void Enter(Job& job, int step);
  void End(Job& job);

  Surroundings& around_;
  InterruptLines& interrupts_;
  std::deque<Resource> resources_;
  std::vector<std::pair<const Resource*, Server>> servers_;
  std::deque<Step> steps_;
  std::deque<Workload> workloads_;
  std::deque<Job> jobs_;
  std::vector<Job*> spare_;
  std::deque<Job*> ready_;
  bool performing_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_RESOURCES_NETWORK_H_
