// One of the program's threads, with what the host needs to run it.

#ifndef RTSHIM_SHIM_NATIVE_NATIVE_THREAD_H_
#define RTSHIM_SHIM_NATIVE_NATIVE_THREAD_H_

#include <ucontext.h>

#include <array>
#include <cstdint>

#include "base/time.h"
#include "osmodel/process/thread.h"
#include "shim/linux/guest_thread.h"
#include "shim/native/call_places.h"
#include "shim/native/host/context.h"

namespace rtshim {

// Whether a thread is in a loop that only waits for memory to change.
struct SpinState {
  // What the thread had run, and how many calls it had made, after its last
  // round.
  int64_t subcycle_mark = 0;
  uint64_t call_mark = ~uint64_t{0};
  int64_t round_subcycles = 0;
  uint64_t round_epoch = 0;  // That of Spins when this round began.
};

struct NativeThread final : GuestThread {
  static constexpr int kNoSlot = -1;

  using GuestThread::GuestThread;

  // Whether it has come round a spin loop since its last call.
  bool HasSpun() const { return spin.call_mark == thread().calls; }

  host::Context context;
  uintptr_t fs_base = 0;  // Also its pthread_t.
  // The thread that ran next the last time, and its part in the model.
  const NativeThread* successor = nullptr;
  const Thread* successor_thread = nullptr;
  // While its stretch is detached (parallel_executor.h): where that is kept,
  // and what the thread has been charged for it so far.
  int slot = kNoSlot;
  Duration prepaid;
  SpinState spin;

  // The registers at its call or fault; null in a replaced function.
  ucontext_t* trap = nullptr;
  Frame caller;  // Of its latest call into the model.
  uintptr_t stack_bottom = 0;
  void (*once_routine)() = nullptr;
  std::array<greg_t, NGREG> birth_registers{};
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_NATIVE_THREAD_H_
