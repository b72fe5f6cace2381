// One-time initialisation. It begins and ends in virtual-time order, so whoever
// finds it done has a right to.

#include <cxxabi.h>
#include <pthread.h>
#include <threads.h>

#include "osmodel/sync/init_guard.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

void RunOnceRoutine() {
  CurrentThread().once_routine();
  OrderForLibc();
}

// The ABI fixes only the first byte of the guard of a C++ static.
GuardState& StateOf(__cxxabiv1::__guard* guard) {
  return *reinterpret_cast<GuardState*>(guard);
}

void ReleaseGuard(__cxxabiv1::__guard* guard, bool done) {
  if (!InProgram()) {
    StateOf(guard) = {done, 0};
    return;
  }
  const Call call;
  EndInitialising(call.self, call.View<GuardState>(guard), done);
}

}  // namespace

extern "C" {

int pthread_once(pthread_once_t* once, void (*routine)()) {
  if (*once == libc::kOnceDone) return 0;
  if (!InProgram()) return NEXT(pthread_once)(once, routine);
  OrderForLibc();
  CurrentThread().once_routine = routine;
  return NEXT(pthread_once)(once, RunOnceRoutine);
}

void call_once(once_flag* flag, void (*routine)()) {
  pthread_once(&flag->__data, routine);
}

int __cxa_guard_acquire(__cxxabiv1::__guard* guard) {
  if (!InProgram()) return StateOf(guard).done == 0 ? 1 : 0;
  const Call call;
  return BeginInitialising(call.self, call.View<GuardState>(guard)) ? 1 : 0;
}

void __cxa_guard_release(__cxxabiv1::__guard* guard) noexcept {
  ReleaseGuard(guard, /*done=*/true);
}
void __cxa_guard_abort(__cxxabiv1::__guard* guard) noexcept {
  ReleaseGuard(guard, /*done=*/false);
}

}  // extern "C"

}  // namespace rtshim
