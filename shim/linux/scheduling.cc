// Policies, priorities and affinity. They never reach the host's scheduler.

#include "osmodel/process/scheduling.h"

#include <sched.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <span>

#include "base/host/call.h"
#include "shim/linux/handler.h"
#include "shim/linux/results.h"

namespace rtshim {
namespace {

// The kernel's struct sched_attr in its first version, the same in every ABI.
struct Attributes {
  uint32_t size;
  LinuxPolicy policy;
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

// Calls `action` with the thread `id`. Other processes can only be read.
template <typename Action>
int64_t WithThread(GuestThread& self, int id, bool changes, Action action) {
  self.PayForSystemCall();
  if (id < 0) return -EINVAL;
  Thread* thread = id == 0 ? &self.thread() : self.process().ThreadByTid(id);
  if (thread != nullptr) return thread->is_alive() ? action(*thread) : -ESRCH;
  if (!changes) return self.CallHost();
  const int64_t reachable = host::Call(SYS_kill, id, 0);
  if (reachable != 0) return reachable;
  self.simulation().Warn(
      "the scheduling of another process cannot be changed (EPERM); let each "
      "process set its own");
  return -EPERM;
}

// A sched_param holds only the priority.
int64_t SetPolicy(GuestThread& self, Thread& thread, int policy,
                  GuestPtr<uint32_t> priority) {
  if (!priority || policy < 0) return -EINVAL;
  return ToResult(SetAttributes(
      self, thread,
      {.policy = static_cast<LinuxPolicy>(policy & ~SCHED_RESET_ON_FORK),
       .reset_on_fork = (policy & SCHED_RESET_ON_FORK) != 0,
       .nice = thread.request.parameters.nice,
       .priority = self.Read(priority)}));
}

int PolicyOf(const Thread& thread) {
  return static_cast<int>(thread.request.linux_policy) |
         (thread.request.reset_on_fork ? SCHED_RESET_ON_FORK : 0);
}

}  // namespace

SYSTEM_CALL(sched_yield) {
  Yield(self);
  return 0;
}

SYSTEM_CALL(getcpu, GuestPtr<int32_t> core, GuestPtr<int32_t> node) {
  self.WriteIfWanted(core, self.core());
  self.WriteIfWanted(node, 0);
  return 0;
}

SYSTEM_CALL(sched_setscheduler, int id, int policy,
            GuestPtr<uint32_t> priority) {
  return WithThread(self, id, true, [&](Thread& thread) {
    return SetPolicy(self, thread, policy, priority);
  });
}

SYSTEM_CALL(sched_getscheduler, int id) {
  return WithThread(self, id, false, PolicyOf);
}

SYSTEM_CALL(sched_setparam, int id, GuestPtr<uint32_t> priority) {
  return WithThread(self, id, true, [&](Thread& thread) {
    return SetPolicy(self, thread, PolicyOf(thread), priority);
  });
}

SYSTEM_CALL(sched_getparam, int id, GuestPtr<uint32_t> priority) {
  if (!priority) return -EINVAL;
  return WithThread(self, id, false, [&](const Thread& thread) {
    self.Write(priority, AttributesOf(thread).priority);
    return 0;
  });
}

SYSTEM_CALL(sched_setattr, int id, Address address, unsigned flags) {
  if (address == 0 || flags != 0) return -EINVAL;
  const Attributes& given = *self.memory().At<Attributes>(address);
  if (given.size != 0 && given.size < sizeof(Attributes)) return -E2BIG;
  return WithThread(self, id, true, [&](Thread& thread) {
    SchedulingAttributes next = AttributesOf(thread);
    if ((given.flags & kKeepParameters) == 0) {
      next = {(given.flags & kKeepPolicy) != 0 ? next.policy : given.policy,
              (given.flags & kResetOnFork) != 0,
              given.nice,
              given.priority,
              given.runtime,
              given.deadline,
              given.period};
    }
    return ToResult(SetAttributes(self, thread, next));
  });
}

SYSTEM_CALL(sched_getattr, int id, Address address, unsigned size,
            unsigned flags) {
  if (address == 0 || size < sizeof(Attributes) || flags != 0) return -EINVAL;
  return WithThread(self, id, false, [&](const Thread& thread) {
    const SchedulingAttributes has = AttributesOf(thread);
    std::ranges::fill(self.memory().Bytes(address, size), 0);
    *self.memory().At<Attributes>(address) = {
        sizeof(Attributes), has.policy,   has.reset_on_fork ? kResetOnFork : 0,
        has.nice,           has.priority, has.runtime,
        has.deadline,       has.period};
    return 0;
  });
}

SYSTEM_CALL(sched_rr_get_interval, int id, GuestPtr<ClockTime> interval) {
  if (!interval) return -EFAULT;
  return WithThread(self, id, false, [&](const Thread& thread) {
    self.Write(interval, ClockTime::From(TimeSlice(self.kernel(), thread)));
    return 0;
  });
}

SYSTEM_CALL(setpriority, int which, int id, int nice) {
  if (which < PRIO_PROCESS || which > PRIO_USER) return -EINVAL;
  return WithThread(self, which == PRIO_PROCESS ? id : 0, true,
                    [&](Thread& thread) {
                      SetNice(self, thread, nice);
                      return 0;
                    });
}

SYSTEM_CALL(getpriority, int which, int id) {
  if (which < PRIO_PROCESS || which > PRIO_USER) return -EINVAL;
  return WithThread(
      self, which == PRIO_PROCESS ? id : 0, false,
      [](const Thread& thread) { return 20 - AttributesOf(thread).nice; });
}

SYSTEM_CALL(sched_setaffinity, int id, unsigned size, Address mask) {
  if (mask == 0) return -EFAULT;
  const char* bytes = self.memory().At(mask);
  CoreSet cores;
  for (CoreId core = 0; core < self.kernel().scheduler().cores(); ++core) {
    if (core / 8U < size && (bytes[core / 8] >> core % 8 & 1) != 0)
      cores.Add(core);
  }
  return WithThread(self, id, true, [&](Thread& thread) {
    return ToResult(SetAffinity(self, thread, cores));
  });
}

SYSTEM_CALL(sched_getaffinity, int id, unsigned size, Address mask) {
  const unsigned word = self.abi().word_size();
  const unsigned needed =
      self.abi().SizeOfBits(self.kernel().scheduler().cores());
  if (size < needed || size % word != 0) return -EINVAL;
  if (mask == 0) return -EFAULT;
  return WithThread(self, id, false, [&](const Thread& thread) {
    const std::span<char> bytes = self.memory().Bytes(mask, needed);
    std::ranges::fill(bytes, 0);
    thread.request.affinity.ForEach(
        [&](CoreId core) { bytes[core / 8] |= 1 << core % 8; });
    return static_cast<int>(needed);
  });
}

}  // namespace rtshim
