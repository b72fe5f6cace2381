// What the replaced functions share.
//
// A replaced function may be entered with another thread's TLS in place, and
// may be called by the runtime itself or by a library that the runtime uses.
// Those calls are not the program's, and go to libc.

#ifndef RTSHIM_SHIM_POSIX_ENTRY_H_
#define RTSHIM_SHIM_POSIX_ENTRY_H_

#include <threads.h>

#include <cerrno>
#include <ctime>

#include "osmodel/sched/task.h"
#include "shim/native/host/host.h"
#include "shim/native/call.h"
#include "shim/simulation/clocks.h"
#include "shim/native/parallel/parallel_executor.h"
#include "shim/native/worker.h"

// libc's own function of that name, ready to be called.
#define NEXT(name)                                                           \
  ([] {                                                                      \
    static void* address = nullptr;                                          \
    ::rtshim::PrepareForLibc();                                              \
    if (address == nullptr) address = ::rtshim::host::NextDefinition(#name); \
    return reinterpret_cast<decltype(&::name)>(address);                     \
  }())

namespace rtshim {

inline bool InProgram() {
  Land();
  return Worker::Current().in_program();
}

inline void PrepareForLibc() {
  Worker& worker = Worker::Current();
  if (worker.shared.tls_stale == 0) return;
  worker.RefreshTls();
  if (worker.gated && worker.in_program()) TheProcess().flights->AwaitElders();
}

// Whether libc serves `object`, with futexes that other processes can share.
inline bool IsForLibc(const void* object) {
  return !InProgram() || TheProcess().SharedMappingAt(object) != nullptr;
}

// What libc is about to do happens in virtual-time order, and costs `cost`.
inline void OrderForLibc(Duration OsCosts::* cost = nullptr) {
  if (!InProgram()) return;
  const Call call(nullptr);
  if (cost != nullptr) Charge(call.self, Costs().*cost);
  NotePoll(call.self);
}

// How long a caller is willing to wait.
struct Patience {
  static Patience None() { return {.waits = false}; }
  static Patience Until(const timespec* time,
                        clockid_t clock = CLOCK_REALTIME) {
    return {.clock = clock, .time = time};
  }

  bool has_valid_clock() const {
    return clock == CLOCK_REALTIME || clock == CLOCK_MONOTONIC;
  }
  bool is_valid() const {
    return has_valid_clock() && (time == nullptr || IsNormal(*time));
  }
  Timeout timeout() const {
    if (time == nullptr) return {};
    return Clock{.calendar = clock == CLOCK_REALTIME}.TimeoutAt(*time);
  }

  bool waits = true;
  clockid_t clock = CLOCK_REALTIME;
  const timespec* time = nullptr;
};

// From an error number to a result of <threads.h>.
inline int ToC11(int error) {
  switch (error) {
    case 0:
      return thrd_success;
    case EBUSY:
      return thrd_busy;
    case ETIMEDOUT:
      return thrd_timedout;
    default:
      return thrd_error;
  }
}

}  // namespace rtshim

#endif  // RTSHIM_SHIM_POSIX_ENTRY_H_
