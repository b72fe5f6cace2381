// The resource limits that guard real-time work are the model's. The others are
// the host's. No sandbox of the program's may hold the runtime in.

#include <cerrno>
#include <cstdint>
#include <utility>

#include "shim/linux/handler.h"

namespace rtshim {
namespace {

ResourceLimit* ModelLimit(Process& process, int resource) {
  switch (resource) {
    case RLIMIT_RTPRIO:
      return &process.limits().priority;
    case RLIMIT_NICE:
      return &process.limits().nice;
    case RLIMIT_MEMLOCK:
      return &process.limits().locked_memory;
    case RLIMIT_RTTIME:
      return &process.limits().cpu_time;
    default:
      return nullptr;
  }
}

template <typename Limit>
int64_t Exchange(GuestThread& self, int resource, GuestPtr<Limit> given,
                 GuestPtr<Limit> old) {
  ResourceLimit* limit = ModelLimit(self.process(), resource);
  if (limit == nullptr) return self.PassToHost();
  const ResourceLimit next = given ? self.Read(given) : *limit;
  if (next.soft > next.hard) return -EINVAL;
  self.WriteIfWanted(old, Limit{std::exchange(*limit, next)});
  return self.AfterHostCall(0);
}

}  // namespace

SYSTEM_CALL(prlimit64, int pid, int resource, GuestPtr<ResourceLimit> given,
            GuestPtr<ResourceLimit> old) {
  if (pid != 0 && pid != self.process().pid()) return self.PassToHost();
  return Exchange(self, resource, given, old);
}

SYSTEM_CALL(getrlimit, int resource, GuestPtr<WordLimit> old) {
  return Exchange(self, resource, {}, old);
}

SYSTEM_CALL(setrlimit, int resource, GuestPtr<WordLimit> given) {
  return Exchange(self, resource, given, {});
}

// The runtime is in the same process, and must still write its results.
SYSTEM_CALL(landlock_create_ruleset) {
  self.simulation().Warn(
      "a Landlock sandbox would lock rtshim out of its own files, so the "
      "target has no Landlock (ENOSYS)");
  return -ENOSYS;
}

}  // namespace rtshim
