// Turns calls that would block the host into waits of one thread.

#ifndef RTSHIM_SHIM_LINUX_BLOCKING_H_
#define RTSHIM_SHIM_LINUX_BLOCKING_H_

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <ctime>

#include "osmodel/signals/signal_queue.h"
#include "osmodel/sched/task.h"
#include "shim/simulation/host_waits.h"
#include "shim/native/native_thread.h"

namespace rtshim {

// Never, for null.
Timeout TimeoutAfter(const timespec* length);

// Blocks `mask`, if not null, until a handler has run or RestoreMask().
void ReplaceMask(Thread& self, const SignalSet* mask);
void RestoreMask(Thread& self);

bool IsReady(int fd, int16_t events);
// Whether a call that wants `events` of the file would wait for them.
bool WouldWait(int fd, int16_t events);

// These return 0 when it is worth trying again, -ETIMEDOUT, or kRestart.
int64_t AwaitHost(Thread& self, const HostWait& wait);
int64_t AwaitFile(Thread& self, int fd, int16_t events, Timeout timeout = {});

// For a wait that has no file. Repeats `attempt`, after whatever may have
// changed its result, until that is not -EAGAIN. It may be called on another
// thread's stack. Otherwise returns -ETIMEDOUT or kRestart.
int64_t Retry(Thread& self, absl::FunctionRef<int64_t()> attempt,
              Timeout timeout = {});

// Runs `call` with O_NONBLOCK set on the file.
int64_t WithoutBlocking(int fd, absl::FunctionRef<int64_t()> call);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_BLOCKING_H_
