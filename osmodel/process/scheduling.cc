#include "osmodel/process/scheduling.h"

#include <algorithm>
#include <optional>

namespace rtshim {
namespace {

// Linux admits deadline tasks up to this share of the cores.
constexpr double kMostBandwidth = 0.95;
constexpr uint64_t kLeastRuntimeNs = 1024;
constexpr int kLeastNice = -20;
constexpr int kMostNice = 19;

double Bandwidth(const SchedulingParameters& asked) {
  return asked.policy == Policy::kDeadline
             ? asked.budget.seconds() / asked.period.seconds()
             : 0;
}

bool Admits(Kernel& kernel, const Thread& thread,
            const SchedulingParameters& asked) {
  const Scheduler& scheduler = kernel.scheduler();
  if (scheduler.settings().scheduler != SchedulerKind::kFixedPriority) {
    return true;
  }
  double total = Bandwidth(asked);
  for (const Process& process : kernel.processes()) {
    for (const Thread& other : process.threads()) {
      if (&other != &thread && other.is_alive()) {
        total += Bandwidth(other.request.parameters);
      }
    }
  }
  return total <= kMostBandwidth * scheduler.cores() + 1e-9;
}

Duration FromNanos(uint64_t nanos) {
  return Duration::Nanos(static_cast<int64_t>(nanos));
}

// Nothing if they are not valid. Only the default policies take a new `nice`.
std::optional<SchedulingParameters> ParametersFor(
    const SchedulingAttributes& given, int nice) {
  SchedulingParameters asked;
  asked.nice = nice;
  switch (given.policy) {
    case LinuxPolicy::kFifo:
    case LinuxPolicy::kRoundRobin:
      if (!IsRealTimePriority(given.priority)) return std::nullopt;
      asked.policy = given.policy == LinuxPolicy::kFifo ? Policy::kFifo
                                                        : Policy::kRoundRobin;
      asked.priority = static_cast<int>(given.priority);
      return asked;
    case LinuxPolicy::kDeadline: {
      const uint64_t period = given.period != 0 ? given.period : given.deadline;
      if (given.priority != 0 || given.runtime < kLeastRuntimeNs ||
          given.runtime > given.deadline || given.deadline > period ||
          period >> 63 != 0) {
        return std::nullopt;
      }
      asked.policy = Policy::kDeadline;
      asked.budget = FromNanos(given.runtime);
      asked.deadline = FromNanos(given.deadline);
      asked.period = FromNanos(period);
      return asked;
    }
    case LinuxPolicy::kOther:
    case LinuxPolicy::kBatch:
    case LinuxPolicy::kIdle:
      if (given.priority != 0) return std::nullopt;
      asked.nice = given.policy == LinuxPolicy::kIdle
                       ? kMostNice
                       : std::clamp(given.nice, kLeastNice, kMostNice);
      return asked;
  }
  return std::nullopt;
}

}  // namespace

SchedulingAttributes AttributesOf(const Thread& thread) {
  const SchedulingParameters& asked = thread.request.parameters;
  return {.policy = thread.request.linux_policy,
          .reset_on_fork = thread.request.reset_on_fork,
          .nice = asked.nice,
          .priority = static_cast<uint32_t>(asked.priority),
          .runtime = static_cast<uint64_t>(asked.budget.nanos()),
          .deadline = static_cast<uint64_t>(asked.deadline.nanos()),
          .period = static_cast<uint64_t>(asked.period.nanos())};
}

Error SetAttributes(Caller& self, Thread& thread,
                    const SchedulingAttributes& given) {
  SchedulingRequest& request = thread.request;
  const auto asked = ParametersFor(given, request.parameters.nice);
  if (!asked) return Error::kInvalid;
  if (asked->policy == Policy::kDeadline &&
      !Admits(self.kernel(), thread, *asked)) {
    return Error::kBusy;
  }
  request.parameters = *asked;
  request.linux_policy = given.policy;
  request.reset_on_fork = given.reset_on_fork;
  self.kernel().ApplyRequest(self.process(), thread);
  self.kernel().FollowJobs(self.process(), thread);
  return Error::kNone;
}

void SetNice(Caller& self, Thread& thread, int nice) {
  thread.request.parameters.nice = std::clamp(nice, kLeastNice, kMostNice);
  self.kernel().ApplyRequest(self.process(), thread);
}

Error SetAffinity(Caller& self, Thread& thread, const CoreSet& cores) {
  if (cores.empty()) return Error::kInvalid;
  thread.request.affinity = cores;
  self.kernel().ApplyRequest(self.process(), thread);
  return Error::kNone;
}

Duration TimeSlice(const Kernel& kernel, const Thread& thread) {
  const OsSettings& os = kernel.scheduler().settings();
  switch (thread.request.parameters.policy) {
    case Policy::kRoundRobin:
      return os.round_robin_slice;
    case Policy::kOther:
      return os.fair_slice;
    default:
      return Duration();
  }
}

void Yield(Caller& self) {
  self.PayBeforeSwitch(self.costs().yield);
  self.NotePoll();
  const Time next = self.kernel().Yield(self.thread());
  if (self.thread().parameters.policy == Policy::kDeadline)
    self.pacing().Yield(next);
}

}  // namespace rtshim
