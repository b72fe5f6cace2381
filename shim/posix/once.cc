// One-time initialisation. It begins and ends in virtual-time order, so whoever
// finds it done has a right to.

#include <cxxabi.h>
#include <pthread.h>
#include <threads.h>

#include <cstdint>

#include "shim/posix/entry.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/waiting.h"

namespace rtshim {
namespace {

constexpr pthread_once_t kOnceDone = 2;

void RunOnceRoutine() {
  Worker::Current().thread->once_routine();
  OrderForLibc();
}

// The guard of a C++ static. The ABI fixes only the first byte.
struct Guard {
  uint8_t done;
  int owner;
};

void ReleaseGuard(__cxxabiv1::__guard* word, bool done) {
  auto* guard = reinterpret_cast<Guard*>(word);
  if (!InProgram()) {
    *guard = {done, 0};
    return;
  }
  const Call call;
  *guard = {done, 0};
  WakeWaiters(call.self, guard, kEveryWaiter);
}

}  // namespace

extern "C" {

int pthread_once(pthread_once_t* once, void (*routine)()) {
  if (*once == kOnceDone) return 0;
  if (!InProgram()) return NEXT(pthread_once)(once, routine);
  OrderForLibc();
  Worker::Current().thread->once_routine = routine;
  return NEXT(pthread_once)(once, RunOnceRoutine);
}

void call_once(once_flag* flag, void (*routine)()) {
  pthread_once(&flag->__data, routine);
}

int __cxa_guard_acquire(__cxxabiv1::__guard* word) {
  auto* guard = reinterpret_cast<Guard*>(word);
  if (!InProgram()) return guard->done == 0 ? 1 : 0;
  const Call call;
  while (guard->owner != 0) {
    WaitFor(call.self, {.object = guard,
                        .kind = WaitKind::kMutex,
                        .owner = TheProcess().ThreadByTid(guard->owner)});
    DeliverSignals(call.self);
  }
  if (guard->done != 0) return 0;
  guard->owner = call.self.tid;
  return 1;
}

void __cxa_guard_release(__cxxabiv1::__guard* guard) noexcept {
  ReleaseGuard(guard, /*done=*/true);
}
void __cxa_guard_abort(__cxxabiv1::__guard* guard) noexcept {
  ReleaseGuard(guard, /*done=*/false);
}

}  // extern "C"

}  // namespace rtshim
