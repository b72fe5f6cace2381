// Signals between the model and the program: sending, dispositions, handlers.

#ifndef RTSHIM_SHIM_SIMULATION_DELIVERY_H_
#define RTSHIM_SHIM_SIMULATION_DELIVERY_H_

#include <signal.h>
#include <ucontext.h>

#include <cstdint>

#include "hal/core/core.h"
#include "osmodel/signals/signal_queue.h"
#include "shim/native/host/host.h"
#include "shim/native/native_thread.h"

namespace rtshim {

inline constexpr SignalSet kUnblockable =
    SignalBit(SIGKILL) | SignalBit(SIGSTOP);

Signal FromSiginfo(const siginfo_t& info);
siginfo_t ToSiginfo(const Signal& signal);
// As kill() or tgkill() in this process would fill it in.
Signal SignalFromSelf(int number, int code);

// To `thread`, or to the process if that is null. False if it was discarded.
// Ends the process if that is what the signal does.
bool SendSignal(const Signal& signal, Thread* thread, CoreId from);

inline bool IsCaught(const host::SignalAction& action) {
  return host::ToRegister(action.handler) > host::ToRegister(SIG_IGN);
}
void SetSignalAction(int number, const host::SignalAction& action);

// Whether DeliverSignals() would run one. Signals without a handler take their
// effect now, and the interruption is forgotten if nothing else is pending.
bool HasHandlerToRun(Thread& self);

enum class Delivered : uint8_t { kNoHandler, kRestartingHandler, kHandler };
// Runs the handlers of every signal that `self` does not block.
Delivered DeliverSignals(Thread& self, ucontext_t* context = nullptr);

// Runs one handler on the stack that it asks for.
void RunHandler(Thread& self, siginfo_t& info, ucontext_t* context);

bool OnAlternateStack(const Thread& self, const void* address);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_DELIVERY_H_
