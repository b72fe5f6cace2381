#include <algorithm>
#include <initializer_list>
#include <numeric>

#include "target/schema/hardware_fields.h"
#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

constexpr int64_t kMostBytes = int64_t{1} << 40;

Status CheckResource(const ResourceSettings& resource,
                     const HardwareSettings& hardware) {
  const bool timed = resource.kind == ResourceKind::kActive ||
                     resource.kind == ResourceKind::kMemory;
  if (!timed && (resource.speed || resource.quantum)) {
    return Fault(resource.speed ? "speed" : "quantum",
                 " needs kind = \"active\" or \"memory\"");
  }
  if (resource.contention && resource.kind != ResourceKind::kMemory) {
    return Fault("contention needs kind = \"memory\"");
  }
  if (resource.policy && resource.mode != SchedulerMode::kPush) {
    return Fault("policy needs mode = \"push\"");
  }
  if (resource.kind == ResourceKind::kCores &&
      std::ranges::count(hardware.devices, resource.name,
                         &DeviceSettings::resource) == 0) {
    return Fault(
        "kind = \"cores\" needs a device of type scheduler with "
        "resource = \"",
        resource.name, "\"");
  }
  return OkStatus();
}

Table ResourceTable(Target& target, ResourceSettings& resource) {
  return {
      {
          {"name", resource.name, Text(), "What steps and the report call it."},
          {"kind", resource.kind,
           Choice<ResourceKind>({"active", "passive", "memory", "cores"}),
           "An active resource serves for a time, and a passive one is held. A "
           "memory slows down under load. `cores` are the program's threads."},
          {"units", resource.units, Integer(1, 65'536),
           "How many jobs it serves at once; otherwise 1, or 1024 for a "
           "memory, or `cpu.cores` for `cores`."},
          {"speed", resource.speed, Speed(),
           "Adds a time in proportion to the job's size."},
          {"discipline", resource.discipline,
           Choice<Discipline>({"fifo", "lifo", "priority", "shortest-first"}),
           "Which waiting job is next."},
          {"quantum", resource.quantum, TimeSpan(Duration::Nanos(1)),
           "A job queues again after this much service."},
          {"capacity", resource.capacity, Integer(0, 1'000'000),
           "How many jobs may wait. Further ones are dropped."},
          {"contention", resource.contention, Real(0, 1000),
           "A memory's delay grows by this fraction for each other access in "
           "progress; otherwise by 1."},
          {"mode", resource.mode, Choice<SchedulerMode>({"pull", "push"}),
           "Free units pull from one queue, or each job is pushed to the queue "
           "of one unit as it arrives."},
          {"policy", resource.policy,
           Choice<PushPolicy>({"random", "stepping", "size-aware"}),
           "Where a job is pushed; otherwise `stepping`."},
          {"atomic_queues", resource.atomic_queues, QueueList(),
           "Jobs of each of these queues are served one at a time, in order. "
           "Other queues are parallel."},
          {"decision_time", resource.decision_time, TimeSpan(),
           "What the scheduler takes to enqueue a job."},
      },
      [&] {
        return FirstOf({CheckName(resource, target.hardware.resources),
                        CheckResource(resource, target.hardware)});
      }};
}

Status CheckUse(const char* key, const std::string& name, bool passive,
                const HardwareSettings& hardware) {
  const int index = IndexOf(hardware.resources, name);
  if (name.empty() || index < 0) {
    return CheckReference(key, name, "resources", hardware.resources);
  }
  if ((hardware.resources[index].kind == ResourceKind::kPassive) == passive) {
    return OkStatus();
  }
  return Fault(key, " names ", Quoted(name),
               passive ? ", which is not passive; write use"
                       : ", which is passive; write acquire and release");
}

Status CheckStep(const StepSettings& step, const HardwareSettings& hardware) {
  for (const std::string& next : step.next) {
    Status known = CheckReference("next", next, "steps", hardware.steps);
    if (!known.ok() && next != "end") return known;
  }
  if (!step.weights.empty() &&
      (step.weights.size() != step.next.size() ||
       std::reduce(step.weights.begin(), step.weights.end()) <= 0)) {
    return Fault("weights needs one number for each of next, and not all 0");
  }
  if (step.batch_timeout && !step.batch) {
    return Fault("batch_timeout needs batch");
  }
  const int used = IndexOf(hardware.resources, step.use);
  if (used >= 0 && hardware.resources[used].kind == ResourceKind::kCores &&
      !(step.time + step.time_each).is_zero()) {
    return Fault(
        "use names cores, where the program decides how long a job "
        "takes; remove time and time_each");
  }
  return OkStatus();
}

Table StepTable(Target& target, StepSettings& step) {
  return {
      {
          {"name", step.name, Text(), "What others and the report call it."},
          {"join", step.join, Boolean(),
           "Waits for every branch of the job's latest fork."},
          {"batch", step.batch, Integer(1, 1'000'000),
           "Collects this many jobs, which go on as one."},
          {"batch_timeout", step.batch_timeout, TimeSpan(),
           "A batch that is not full leaves this long after its first job."},
          {"acquire", step.acquire, Text(),
           "Takes a unit of this passive resource."},
          {"use", step.use, Text(),
           "Is served by this resource. Without one, `time` is a plain delay."},
          {"time", step.time, TimeSpan(), "The mean time of the service."},
          {"time_each", step.time_each, TimeSpan(),
           "Adds this for each job in a batch."},
          {"distribution", step.distribution, DistributionChoice(),
           "Of the whole service time. `uniform` is from 0 to twice the mean."},
          {"release", step.release, Text(),
           "Gives back a unit of this passive resource."},
          {"size", step.size, ByteSize(0, kMostBytes),
           "The job's size from here on."},
          {"interrupt", step.interrupt, Text(), "Raises this interrupt."},
          {"split", step.split, Boolean(),
           "The jobs of a batch go on one by one."},
          {"next", step.next, Words(),
           "The next step, or several to fork into. With none, or `\"end\"`, "
           "the job is done."},
          {"weights", step.weights, Weights(),
           "Chooses one of `next` at random instead of forking."},
      },
      [&] {
        const HardwareSettings& hardware = target.hardware;
        return FirstOf({CheckName(step, hardware.steps),
                        CheckUse("acquire", step.acquire, true, hardware),
                        CheckUse("use", step.use, false, hardware),
                        CheckUse("release", step.release, true, hardware),
                        CheckReference("interrupt", step.interrupt,
                                       "interrupts", hardware.interrupts),
                        CheckStep(step, hardware)});
      }};
}

Status CheckWorkload(const WorkloadSettings& workload) {
  if (workload.step.empty() || !workload.arrivals.any()) {
    return Fault(
        "name needs a step, and one of period, mean_interval and "
        "times");
  }
  if (workload.queues.empty()) return Fault("queue must name at least one");
  return OkStatus();
}

Table WorkloadTable(Target& target, WorkloadSettings& workload) {
  Table table{
      {
          {"name", workload.name, Text(), "What the report calls it."},
          {"step", workload.step, Text(), "Where its jobs begin."},
          {"size", workload.size, ByteSize(0, kMostBytes),
           "The mean size of a job."},
          {"size_distribution", workload.size_distribution,
           DistributionChoice(), "Of the sizes."},
          {"priority", workload.priority, Integer(0, 255),
           "Of its jobs; the higher is served first."},
          {"queue", workload.queues, QueueList(),
           "The scheduler queue of its jobs, or several to choose from at "
           "random."},
      },
      [&] {
        return FirstOf({CheckName(workload, target.hardware.workloads),
                        CheckArrivals(workload.arrivals),
                        CheckWorkload(workload),
                        CheckReference("step", workload.step, "steps",
                                       target.hardware.steps)});
      }};
  AddArrivalFields(workload.arrivals, 1, table.fields);
  return table;
}

Table ProbesTable(Target& target) {
  ProbeSettings& probes = target.hardware.probes;
  return {{
              {"warm_up", probes.warm_up, TimeSpan(),
               "Statistics leave out what happens before this. Counts do not."},
              {"trace", probes.trace, AbsolutePath(),
               "A CSV file for every change and sample that a probe sees."},
              {"traced", probes.traced, Words(),
               "Shell patterns for the probes to trace, such as "
               "`\"resources.*.queue_length\"`; otherwise all."},
          },
          [&] {
            return probes.traced.empty() || !probes.trace.empty()
                       ? OkStatus()
                       : Fault("traced needs a trace file");
          }};
}

}  // namespace

Section ResourcesSection(Target& target) {
  return ListSection("resources",
                     "Each entry is a resource with its queue and its hardware "
                     "scheduler.",
                     target, target.hardware.resources, ResourceTable);
}

Section StepsSection(Target& target) {
  return ListSection("steps",
                     "Each entry is a node of the resource network. A job goes "
                     "through its keys in the order below.",
                     target, target.hardware.steps, StepTable);
}

Section WorkloadsSection(Target& target) {
  return ListSection("workloads",
                     "Each entry sends jobs into the resource network.", target,
                     target.hardware.workloads, WorkloadTable);
}

Section ProbesSection(Target& target) {
  return SingleSection(
      "probes", "What is measured of interrupts, buses, devices and resources.",
      target, ProbesTable);
}

}  // namespace rtshim::schema
