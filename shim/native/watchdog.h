// A host timer that preempts code which has no annotation.
//
// Such code never reports its delay by itself, so a spin in it would hold up
// every other thread for ever. Any instruction outside the runtime is a safe
// point: libc's locks wait on the model's futexes, and the runtime takes none.
//
// Where host time is charged, every tick preempts. Elsewhere that would make
// runs unrepeatable, so a tick preempts only a thread that is evidently stuck:
// its registers repeat, or it has not entered the runtime for a second while
// other threads are waiting to run.

#ifndef RTSHIM_SHIM_NATIVE_WATCHDOG_H_
#define RTSHIM_SHIM_NATIVE_WATCHDOG_H_

#include <signal.h>

namespace rtshim {

// Debuggers pass this one on without stopping. The program's own use of it
// stays inside the model.
inline constexpr int kWatchdogSignal = SIGVTALRM;

// Also after a fork.
void StartWatchdog();
void PauseWatchdog();
void ResumeWatchdog();
// `visit` runs in a signal handler, which may have interrupted anything.
void CallOnEveryTick(void (*visit)());

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_WATCHDOG_H_
