// Waiting for an object in the program's memory, and waking those who do.
//
// Mutexes, semaphores and the rest keep their state in the object and their
// waiters in the model, as libc and futexes share that work on Linux.

#ifndef RTSHIM_SHIM_SIMULATION_WAITING_H_
#define RTSHIM_SHIM_SIMULATION_WAITING_H_

#include <cstdint>
#include <limits>

#include "osmodel/sched/task.h"
#include "shim/native/native_thread.h"

namespace rtshim {

inline constexpr int kEveryWaiter = std::numeric_limits<int>::max();

enum class Waited : uint8_t {
  kWoken,
  kTimedOut,
  kSignalled,  // A handler is waiting to run.
  kCancelled,
  kDisturbed,  // For no reason that still holds: look again, and wait again.
};

struct ObjectWait {
  const void* object;
  WaitKind kind;
  Timeout timeout{};
  Thread* owner = nullptr;  // Whom it waits for, if that is known.
  bool lends_priority = false;
  bool cancellable = false;
  uint32_t channels = ~0U;
};

Waited WaitFor(Thread& self, const ObjectWait& wait);
// Like WaitFor(), but another process may end it too, by changing `*word` from
// `expected`, if that is in shared memory.
Waited WaitOnWord(Thread& self, const uint32_t* word, uint32_t expected,
                  const ObjectWait& wait);
// Returns how many were woken. Costs nothing if nobody waits.
int WakeWaiters(Thread& self, const void* object, int count,
                uint32_t channels = ~0U);

bool HasWaiters(const void* object);

// What the end of a Suspend() means.
Waited Interpret(Thread& self, WakeReason reason);

inline bool IsCancelled(const Thread& self) {
  return self.cancel_requested && !self.cancel_disabled;
}
// Leaves the runtime and unwinds the thread. Comes back only if that is
// exiting already.
void ActOnCancellation(Thread& self);

// One step of a busy wait with rounds of `round`: as many rounds as cannot see
// memory change, which may be none.
int64_t RoundsWithoutChange(const Thread& self, Duration round);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_WAITING_H_
