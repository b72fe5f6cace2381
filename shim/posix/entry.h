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
#include <optional>

#include "base/host/probe.h"
#include "osmodel/sync/wait_limit.h"
#include "shim/native/call.h"
#include "shim/native/host/host.h"
#include "shim/posix/libc_layout.h"

namespace rtshim {

// libc's own function of that name, ready to be called.
#define NEXT(name)                                                           \
  ([] {                                                                      \
    static void* address = nullptr;                                          \
    ::rtshim::PrepareForLibc();                                              \
    if (address == nullptr) address = ::rtshim::host::NextDefinition(#name); \
    return reinterpret_cast<decltype(&::name)>(address);                     \
  }())

inline bool InProgram() { return FirstWorker().in_program(); }

inline NativeThread& CurrentThread() { return *Worker::Current().thread; }

inline void PrepareForLibc() {
  Worker& worker = Worker::Current();
  if (worker.shared.tls_stale == 0) return;
  worker.RefreshTls();
  if (worker.asks_before_libraries && worker.in_program()) {
    worker.executor->parallel()->AwaitEarlierStretches();
  }
}

inline bool IsShared(Process& process, const void* object) {
  return process.shared_mappings().At(reinterpret_cast<Address>(object)) !=
         nullptr;
}

// Whether libc serves `object`, with futexes that other processes can share.
inline bool IsForLibc(const void* object) {
  return !InProgram() || IsShared(CurrentThread().process(), object);
}

// What libc is about to do happens in virtual-time order, and costs `cost`.
inline void OrderForLibc(Duration OsCosts::* cost = nullptr) {
  if (!InProgram()) return;
  const Call call(nullptr);
  if (cost != nullptr) call.self.PayOnReturn(call.self.costs().*cost);
  call.self.NotePoll();
}

inline std::optional<ClockTime> FromTimespec(const timespec* time) {
  if (time == nullptr) return std::nullopt;
  return ClockTime{time->tv_sec, time->tv_nsec};
}

// How long a call is willing to wait, as its arguments say.
struct PosixLimit {
  static PosixLimit NoWait() { return {.waits = false}; }
  static PosixLimit Until(const timespec* time,
                          clockid_t clock = CLOCK_REALTIME) {
    return {.clock = clock, .time = time};
  }

  WaitLimit ForModel() const {
    using enum WaitLimit::On;
    const WaitLimit::On other =
        clock == CLOCK_MONOTONIC ? kMonotonic : kOtherClock;
    // A call that need not wait does not look at its time.
    const bool is_readable =
        time == nullptr || host::CanRead(time, sizeof(*time));
    return {waits, clock == CLOCK_REALTIME ? kCalendar : other,
            is_readable ? FromTimespec(time) : ClockTime{0, -1}};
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

// libc serves robust mutexes and those in shared memory, whose layout the
// kernel and other processes rely on.
inline bool IsLibcMutex(const pthread_mutex_t* mutex) {
  return IsForLibc(mutex) || libc::IsRobust(mutex);
}

}  // namespace rtshim

#endif  // RTSHIM_SHIM_POSIX_ENTRY_H_
