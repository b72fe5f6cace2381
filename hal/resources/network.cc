// The network's parts, and how jobs enter and leave it. steps.cc has the rest.

#include "hal/resources/network.h"

#include <absl/strings/str_cat.h>

#include <algorithm>

namespace rtshim {
namespace {

constexpr size_t kMostJobs = 2'000'000;
constexpr size_t kMostMovesAtOnce = 20 * kMostJobs;

}  // namespace

Network::Step::Step(StepSettings step_settings, Network& network)
    : settings(std::move(step_settings)),
      interrupt(network.interrupts_, network.around_.settings,
                settings.interrupt),
      random(network.around_.seed, "step " + settings.name),
      batch_timeout(network.around_.timeline,
                    [this, &network] { network.SendBatch(*this); }) {
  const auto find = [&](const std::string& name) {
    return name.empty() ? nullptr : &network.resource(name);
  };
  acquire = find(settings.acquire);
  use = find(settings.use);
  release = find(settings.release);
  for (const std::string& name : settings.next) {
    next.push_back(IndexOf(network.around_.settings.steps, name));
  }
  if (settings.name.empty()) return;
  Probe& probe = network.around_.probes.At("steps", settings.name);
  passed = &probe.count("passed");
  age = &probe.series("age");
}

Network::Workload::Workload(const WorkloadSettings& settings, Network& network)
    : random(network.around_.seed, "jobs " + settings.name),
      arrivals(settings.arrivals, network.around_.seed,
               "workload " + settings.name, network.around_.timeline,
               [&] { network.Arrive(settings, *this); }),
      step(IndexOf(network.around_.settings.steps, settings.step)),
      probe(network.around_.probes.At("workloads", settings.name)),
      arrived(probe.count("arrived")),
      completed(probe.count("completed")),
      dropped(probe.count("dropped")),
      latency(probe.series("latency")) {
  arrivals.Start();
}

Network::Network(Surroundings& around, InterruptLines& interrupts)
    : around_(around), interrupts_(interrupts) {
  for (const ResourceSettings& resource : around.settings.resources) {
    resources_.emplace_back(resource, around,
                            around.probes.At("resources", resource.name));
  }
  for (const StepSettings& step : around.settings.steps) {
    steps_.emplace_back(step, *this);
  }
  for (const WorkloadSettings& workload : around.settings.workloads) {
    workloads_.emplace_back(workload, *this);
  }
}

Resource& Network::resource(const std::string& name) {
  return resources_[IndexOf(around_.settings.resources, name)];
}

void Network::SetServer(const std::string& resource, Server server) {
  servers_.emplace_back(&this->resource(resource), std::move(server));
}

int Network::AddStep(Resource& resource, Duration time) {
  StepSettings settings;
  settings.time = time;
  steps_.emplace_back(settings, *this).use = &resource;
  return static_cast<int>(steps_.size()) - 1;
}

Network::Job& Network::NewJob(const Work& work, Time born) {
  if (spare_.empty()) {
    if (jobs_.size() >= kMostJobs) {
      around_.fail(absl::StrCat(
          "more than ", kMostJobs, " jobs are in the resource network at ",
          "once; lower the load, or give the busiest resource a capacity"));
    }
    spare_.push_back(&jobs_.emplace_back());
  }
  Job& job = *spare_.back();
  spare_.pop_back();
  job = Job();
  job.work = work;
  job.born = born;
  return job;
}

void Network::Arrive(const WorkloadSettings& settings, Workload& workload) {
  const Work work{
      .tag = static_cast<uint64_t>(workload.arrived++),
      .size = workload.random.Draw(settings.size_distribution, settings.size),
      .priority = settings.priority,
      .queue = settings.queues[workload.random.Below(settings.queues.size())]};
  Submit(workload.step, work, [&workload, born = around_.now()](bool dropped) {
    ++(dropped ? workload.dropped : workload.completed);
    if (!dropped) workload.latency.AddSince(born);
  });
}

void Network::Submit(int step, const Work& work, Done done) {
  Job& job = NewJob(work, around_.now());
  job.done = std::move(done);
  Enter(job, step);
}

void Network::Enter(Job& job, int step) {
  job.step = step;
  Resume(job, step < 0 ? Phase::kEnd : Phase::kJoin);
}

void Network::Resume(Job& job, Phase phase) {
  job.phase = phase;
  ready_.push_back(&job);
  if (std::exchange(performing_, true)) return;
  for (size_t moves = 0; !ready_.empty(); ++moves) {
    Job& next = *ready_.front();
    ready_.pop_front();
    if (moves > kMostMovesAtOnce && next.step >= 0) {
      around_.fail(absl::StrCat("jobs go round the step '",
                                steps_[next.step].settings.name,
                                "' while no time passes; give the loop a time "
                                "or a way out"));
    }
    Perform(next);
  }
  performing_ = false;
}

void Network::End(Job& job) {
  for (const auto& [resource, unit] : job.held) resource->Release(unit);
  for (Job* carried : job.carried) {
    carried->dropped |= job.dropped;
    Resume(*carried, Phase::kEnd);
  }
  if (Job* parent = job.parent; parent != nullptr) {
    parent->dropped |= job.dropped;
    if (--parent->branches == 0) {
      parent->step = std::exchange(parent->join_step, -1);
      Resume(*parent,
             parent->step < 0 || parent->dropped ? Phase::kEnd : Phase::kBatch);
    }
  }
  if (job.done) job.done(job.dropped);
  spare_.push_back(&job);
}

}  // namespace rtshim
