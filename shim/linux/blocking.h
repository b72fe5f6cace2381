// Turns calls that would block the host into waits of one thread.

#ifndef RTSHIM_SHIM_LINUX_BLOCKING_H_
#define RTSHIM_SHIM_LINUX_BLOCKING_H_

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <optional>

#include "osmodel/process/caller.h"
#include "osmodel/sched/task.h"
#include "osmodel/timers/clock_time.h"
#include "shim/linux/guest_thread.h"
#include "shim/simulation/host_waits.h"

namespace rtshim {

// Never, without a `length`.
inline Timeout TimeoutAfter(const Caller& self,
                            std::optional<ClockTime> length) {
  return length ? Timeout{.time = self.now() + length->length(),
                          .is_relative = true}
                : Timeout();
}

// These return 0 when it is worth trying again, -ETIMEDOUT, or kRestart.
int64_t AwaitHost(GuestThread& self, const HostWait& wait);
int64_t AwaitFile(GuestThread& self, int fd, int16_t events,
                  Timeout timeout = {});

// For a wait that has no file. Repeats `attempt`, after whatever may have
// changed its result, until that is not -EAGAIN. It may be called on another
// thread's stack. Otherwise returns -ETIMEDOUT or kRestart.
int64_t Retry(GuestThread& self, absl::FunctionRef<int64_t()> attempt,
              Timeout timeout = {});

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_BLOCKING_H_
