// Barriers. The last thread to arrive is the serial one.

#include "osmodel/sync/barrier.h"

#include <pthread.h>

#include <cerrno>

#include "shim/posix/entry.h"

namespace rtshim {

extern "C" {

int pthread_barrier_wait(pthread_barrier_t* barrier) noexcept {
  if (IsForLibc(barrier)) {
    OrderForLibc(&OsCosts::barrier_wait);
    return NEXT(pthread_barrier_wait)(barrier);
  }
  const Call call;
  const bool is_last =
      AwaitBarrier(call.self, call.View<BarrierState>(barrier));
  return is_last ? PTHREAD_BARRIER_SERIAL_THREAD : 0;
}

int pthread_barrier_destroy(pthread_barrier_t* barrier) noexcept {
  if (IsForLibc(barrier)) return NEXT(pthread_barrier_destroy)(barrier);
  const Call call;
  return call.View<BarrierState>(barrier).state.arrived == 0 ? 0 : EBUSY;
}

}  // extern "C"

}  // namespace rtshim
