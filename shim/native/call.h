// The way into the runtime and out of it again.
//
// Enter() stops the thread's stretch and returns once the thread has paid for
// it, so that what follows happens in virtual-time order; other threads and the
// thread's own signal handlers may have run meanwhile. From then until the
// thread suspends or leaves, virtual time stands still and nothing else runs.
// Leave() lets the scheduler have its say and starts the next stretch.
//
// A handler may never return (siglongjmp, cancellation). So wherever one can
// run, which is in Enter(), Leave() and DeliverSignals(), the thread must not
// be linked into anything from its stack.

#ifndef RTSHIM_SHIM_NATIVE_CALL_H_
#define RTSHIM_SHIM_NATIVE_CALL_H_

#include <cstdint>

#include "base/time.h"
#include "osmodel/sched/task.h"
#include "shim/simulation/process.h"
#include "shim/native/native_thread.h"
#include "shim/native/worker.h"

namespace rtshim {

void LandFromHelper();

// Moves to the first host thread, which alone may use the runtime.
inline void Land() {
  if (Worker::Current().is_helper) [[unlikely]]
    LandFromHelper();
}

// `extra` is a delay of the stretch that the meter does not see.
Thread& Enter(Duration extra = Duration());
// The same for a thread that has changed no memory since it last left.
Thread& EnterUnchanged(Duration extra);
// The thread keeps stale TLS if `destination` is in annotated code.
void Leave(Thread& self, const void* destination = nullptr);
// An ordering point that is no call: Enter() and Leave().
void TakeTurn(const void* destination);
// Whether the thread can have done nothing but go round a spin loop again.
bool IsStillSpinning(const Worker& worker);
// Leave() without the scheduler and without signals.
void StartStretch(Thread& self, const void* destination = nullptr);

// Runs the simulation until it is the turn of `self` again.
void Await(Thread& self);
// Spends `delay` as the program's own code: preemptible, and open to signals.
void Compute(Thread& self, Duration delay);
// Blocks, unless the thread is interrupted already.
WakeReason Suspend(Thread& self, const Wait& wait);

// A cost on the way out of a call. The thread pays it with its next stretch.
inline void Charge(Thread& self, Duration cost) {
  if (cost.is_zero()) return;
  TheProcess().meter.sources().modelled += cost;
  TheKernel().Charge(self, cost);
}
// A cost that must be over before a wait or a wake-up takes effect.
inline void Stall(Thread& self, Duration cost) {
  if (!cost.is_zero()) TheKernel().scheduler().Stall(self.core, cost);
}

inline void Spend(Thread& self, Duration cost, bool before_switch) {
  if (before_switch) {
    Stall(self, cost);
  } else {
    Charge(self, cost);
  }
}

// For a call that a loop may poll with. Where neither the call nor the code
// round it costs anything, this lets time pass so that the loop can end.
void NotePoll(Thread& self);

void SetErrno(const Thread& self, int error);

// The body of a replaced function.
class Call {
 public:
  explicit Call(const void* caller = __builtin_return_address(0))
      : self(Enter()), caller_(caller) {}
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() { Leave(self, caller_); }

  // From a negated error number to libc's convention.
  int Errno(int64_t result) const {
    if (result >= 0) return static_cast<int>(result);
    SetErrno(self, static_cast<int>(-result));
    return -1;
  }

  Thread& self;

 private:
  const void* caller_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_CALL_H_
