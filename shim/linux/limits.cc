// The resource limits that guard real-time work belong to the target, where
// nothing needs a privilege. The others are the host's.

#include <sys/resource.h>

#include <array>

#include "shim/linux/dispatch.h"

namespace rtshim {
namespace {

rlimit* TargetLimit(int resource) {
  static constinit std::array<rlimit, 4> limits = {
      {{99, 99},
       {40, 40},
       {RLIM_INFINITY, RLIM_INFINITY},
       {RLIM_INFINITY, RLIM_INFINITY}}};
  switch (resource) {
    case RLIMIT_RTPRIO:
      return &limits[0];
    case RLIMIT_NICE:
      return &limits[1];
    case RLIMIT_MEMLOCK:
      return &limits[2];
    case RLIMIT_RTTIME:
      return &limits[3];
    default:
      return nullptr;
  }
}

int64_t Exchange(Thread& self, int resource, const rlimit* given, rlimit* old) {
  rlimit* limit = TargetLimit(resource);
  if (limit == nullptr) return PassToHost(self);
  const rlimit next = given != nullptr ? *given : *limit;
  if (next.rlim_cur > next.rlim_max) return -EINVAL;
  if (old != nullptr) *old = *limit;
  *limit = next;
  return AfterHostCall(self, 0);
}

}  // namespace

SYSTEM_CALL(prlimit64, int pid, int resource, const rlimit* given,
            rlimit* old) {
  if (pid != 0 && pid != TheProcess().pid) return PassToHost(self);
  return Exchange(self, resource, given, old);
}

SYSTEM_CALL(getrlimit, int resource, rlimit* old) {
  return Exchange(self, resource, nullptr, old);
}

SYSTEM_CALL(setrlimit, int resource, const rlimit* given) {
  return Exchange(self, resource, given, nullptr);
}

}  // namespace rtshim
