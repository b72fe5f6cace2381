// Policies, priorities and affinity. They need no privilege, and never reach
// the host's scheduler.

#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <ctime>

#include "shim/simulation/clocks.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/rules.h"
#include "shim/linux/dispatch.h"

namespace rtshim {
namespace {

// The kernel's struct sched_attr, in its first version.
struct Attributes {
  uint32_t size;
  uint32_t policy;
  uint64_t flags;
  int32_t nice;
  uint32_t priority;
  uint64_t runtime;
  uint64_t deadline;
  uint64_t period;
};
constexpr uint64_t kResetOnFork = 1;
constexpr uint64_t kKeepPolicy = 8;
constexpr uint64_t kKeepParameters = 16;
// Linux admits deadline tasks up to this share of the cores.
constexpr double kMostBandwidth = 0.95;

// Calls `action` with the thread `id`. Other processes can only be read.
template <typename Action>
int64_t WithThread(Thread& self, int id, bool changes, Action action) {
  Charge(self, Costs().system_call);
  if (id < 0) return -EINVAL;
  Thread* thread = id == 0 ? &self : TheProcess().ThreadByTid(id);
  if (thread != nullptr) {
    return thread->state == TaskState::kExited ? -ESRCH : action(*thread);
  }
  if (!changes) return CallHost(self);
  const int64_t reachable = host::Call(SYS_kill, id, 0);
  if (reachable != 0) return reachable;
  WarnOnce(
      "the scheduling of another process cannot be changed (EPERM); let "
      "each process set its own");
  return -EPERM;
}

Attributes AttributesOf(const Thread& thread) {
  const SchedulingParameters& asked = thread.request.parameters;
  return {.size = sizeof(Attributes),
          .policy = static_cast<uint32_t>(thread.request.linux_policy),
          .flags = thread.request.reset_on_fork ? kResetOnFork : 0,
          .nice = asked.nice,
          .priority = static_cast<uint32_t>(asked.priority),
          .runtime = static_cast<uint64_t>(asked.budget.nanos()),
          .deadline = static_cast<uint64_t>(asked.deadline.nanos()),
          .period = static_cast<uint64_t>(asked.period.nanos())};
}

double Bandwidth(const SchedulingParameters& asked) {
  return asked.policy == Policy::kDeadline
             ? asked.budget.seconds() / asked.period.seconds()
             : 0;
}

bool Admits(const Thread& thread, const SchedulingParameters& asked) {
  const Process& process = TheProcess();
  if (process.target.os.scheduler != SchedulerKind::kFixedPriority) return true;
  double total = Bandwidth(asked);
  for (const Thread& other : process.threads) {
    if (&other != &thread && other.state != TaskState::kExited) {
      total += Bandwidth(other.request.parameters);
    }
  }
  return total <= kMostBandwidth * process.target.cpu.cores + 1e-9;
}

int64_t SetAttributes(Thread& thread, const Attributes& given) {
  SchedulingParameters asked;
  asked.nice = thread.request.parameters.nice;
  switch (given.policy) {
    case SCHED_FIFO:
    case SCHED_RR:
      if (given.priority < 1 || given.priority > 99) return -EINVAL;
      asked.policy =
          given.policy == SCHED_RR ? Policy::kRoundRobin : Policy::kFifo;
      asked.priority = static_cast<int>(given.priority);
      break;
    case SCHED_DEADLINE: {
      const uint64_t period = given.period != 0 ? given.period : given.deadline;
      if (given.priority != 0 || given.runtime < 1024 ||
          given.runtime > given.deadline || given.deadline > period ||
          period >> 63 != 0) {
        return -EINVAL;
      }
      asked.policy = Policy::kDeadline;
      asked.budget = Duration::Nanos(static_cast<int64_t>(given.runtime));
      asked.deadline = Duration::Nanos(static_cast<int64_t>(given.deadline));
      asked.period = Duration::Nanos(static_cast<int64_t>(period));
      if (!Admits(thread, asked)) return -EBUSY;
      break;
    }
    case SCHED_OTHER:
    case SCHED_BATCH:
    case SCHED_IDLE:
      if (given.priority != 0) return -EINVAL;
      asked.nice =
          given.policy == SCHED_IDLE ? 19 : std::clamp(given.nice, -20, 19);
      break;
    default:
      return -EINVAL;
  }
  thread.request.parameters = asked;
  thread.request.linux_policy = static_cast<int>(given.policy);
  thread.request.reset_on_fork = (given.flags & kResetOnFork) != 0;
  ApplyRequest(thread);
  return 0;
}

int64_t SetPolicy(Thread& thread, int policy, const sched_param* parameters) {
  if (parameters == nullptr || policy < 0) return -EINVAL;
  Attributes next{};
  next.policy = policy & ~SCHED_RESET_ON_FORK;
  next.flags = (policy & SCHED_RESET_ON_FORK) != 0 ? kResetOnFork : 0;
  next.nice = thread.request.parameters.nice;
  next.priority = parameters->sched_priority;
  return SetAttributes(thread, next);
}

int PolicyOf(const Thread& thread) {
  return thread.request.linux_policy |
         (thread.request.reset_on_fork ? SCHED_RESET_ON_FORK : 0);
}

}  // namespace

SYSTEM_CALL(sched_yield) {
  Stall(self, Costs().yield);
  NotePoll(self);
  TheKernel().Yield(self);
  return 0;
}

SYSTEM_CALL(getcpu, unsigned* core, unsigned* node) {
  if (core != nullptr) *core = self.core;
  if (node != nullptr) *node = 0;
  return 0;
}

SYSTEM_CALL(sched_setscheduler, int id, int policy,
            const sched_param* parameters) {
  return WithThread(self, id, true, [&](Thread& thread) {
    return SetPolicy(thread, policy, parameters);
  });
}

SYSTEM_CALL(sched_getscheduler, int id) {
  return WithThread(self, id, false, PolicyOf);
}

SYSTEM_CALL(sched_setparam, int id, const sched_param* parameters) {
  return WithThread(self, id, true, [&](Thread& thread) {
    return SetPolicy(thread, PolicyOf(thread), parameters);
  });
}

SYSTEM_CALL(sched_getparam, int id, sched_param* parameters) {
  if (parameters == nullptr) return -EINVAL;
  return WithThread(self, id, false, [&](const Thread& thread) {
    parameters->sched_priority = thread.request.parameters.priority;
    return 0;
  });
}

SYSTEM_CALL(sched_setattr, int id, const Attributes* given, unsigned flags) {
  if (given == nullptr || flags != 0) return -EINVAL;
  if (given->size != 0 && given->size < sizeof(Attributes)) return -E2BIG;
  return WithThread(self, id, true, [&](Thread& thread) {
    Attributes next =
        (given->flags & kKeepParameters) != 0 ? AttributesOf(thread) : *given;
    if ((given->flags & kKeepPolicy) != 0) {
      next.policy = thread.request.linux_policy;
    }
    return SetAttributes(thread, next);
  });
}

SYSTEM_CALL(sched_getattr, int id, Attributes* attributes, unsigned size,
            unsigned flags) {
  if (attributes == nullptr || size < sizeof(Attributes) || flags != 0) {
    return -EINVAL;
  }
  return WithThread(self, id, false, [&](const Thread& thread) {
    std::memset(attributes, 0, size);
    *attributes = AttributesOf(thread);
    return 0;
  });
}

SYSTEM_CALL(sched_rr_get_interval, int id, timespec* interval) {
  if (interval == nullptr) return -EFAULT;
  return WithThread(self, id, false, [&](const Thread& thread) {
    const OsSettings& os = TheProcess().target.os;
    const Policy policy = thread.request.parameters.policy;
    const Duration other =
        policy == Policy::kOther ? os.fair_slice : Duration();
    *interval = ToTimespec(policy == Policy::kRoundRobin ? os.round_robin_slice
                                                         : other);
    return 0;
  });
}

SYSTEM_CALL(setpriority, int which, int id, int nice) {
  if (which < PRIO_PROCESS || which > PRIO_USER) return -EINVAL;
  return WithThread(
      self, which == PRIO_PROCESS ? id : 0, true, [&](Thread& thread) {
        thread.request.parameters.nice = std::clamp(nice, -20, 19);
        ApplyRequest(thread);
        return 0;
      });
}

SYSTEM_CALL(getpriority, int which, int id) {
  if (which < PRIO_PROCESS || which > PRIO_USER) return -EINVAL;
  return WithThread(
      self, which == PRIO_PROCESS ? id : 0, false,
      [](const Thread& thread) { return 20 - thread.request.parameters.nice; });
}

SYSTEM_CALL(sched_setaffinity, int id, unsigned size, const cpu_set_t* mask) {
  if (mask == nullptr) return -EFAULT;
  const auto* bytes = reinterpret_cast<const uint8_t*>(mask);
  CoreSet cores;
  for (CoreId core = 0; core < TheProcess().target.cpu.cores; ++core) {
    if (core / 8U < size && (bytes[core / 8] >> core % 8 & 1) != 0)
      cores.Add(core);
  }
  return WithThread(self, id, true, [&](Thread& thread) {
    if (cores.empty()) return -EINVAL;
    thread.request.affinity = cores;
    ApplyRequest(thread);
    return 0;
  });
}

SYSTEM_CALL(sched_getaffinity, int id, unsigned size, cpu_set_t* mask) {
  const unsigned needed = (TheProcess().target.cpu.cores + 63) / 64 * 8;
  if (size < needed || size % 8 != 0) return -EINVAL;
  if (mask == nullptr) return -EFAULT;
  return WithThread(self, id, false, [&](const Thread& thread) {
    std::memset(mask, 0, needed);
    thread.request.affinity.ForEach(
        [&](CoreId core) { CPU_SET_S(core, needed, mask); });
    return static_cast<int>(needed);
  });
}

}  // namespace rtshim
