// Barriers. The last thread to arrive is the serial one.

#include <pthread.h>

#include <cerrno>

#include "shim/posix/entry.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/waiting.h"

namespace rtshim {
namespace {

// As libc's pthread_barrier_init lays it out.
struct State {
  unsigned arrived;
  unsigned round;
  unsigned count;
};

State& StateOf(pthread_barrier_t* barrier) {
  return *reinterpret_cast<State*>(barrier);
}

}  // namespace

extern "C" {

int pthread_barrier_wait(pthread_barrier_t* barrier) noexcept {
  if (IsForLibc(barrier)) {
    OrderForLibc(&OsCosts::barrier_wait);
    return NEXT(pthread_barrier_wait)(barrier);
  }
  const Call call;
  State& state = StateOf(barrier);
  Stall(call.self, Costs().barrier_wait);
  if (++state.arrived == state.count) {
    state.arrived = 0;
    ++state.round;
    WakeWaiters(call.self, barrier, kEveryWaiter);
    return PTHREAD_BARRIER_SERIAL_THREAD;
  }
  // Once it is woken, the barrier may have been destroyed.
  for (const unsigned round = state.round; state.round == round;) {
    const Waited waited =
        WaitFor(call.self, {.object = barrier, .kind = WaitKind::kBarrier});
    if (waited == Waited::kWoken) break;
    DeliverSignals(call.self);
  }
  return 0;
}

int pthread_barrier_destroy(pthread_barrier_t* barrier) noexcept {
  if (IsForLibc(barrier)) return NEXT(pthread_barrier_destroy)(barrier);
  const Call call;
  return StateOf(barrier).arrived == 0 ? 0 : EBUSY;
}

}  // extern "C"

}  // namespace rtshim
