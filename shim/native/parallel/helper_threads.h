// The further host threads of a parallel simulation. libc does not know of
// them.

#ifndef RTSHIM_SHIM_NATIVE_PARALLEL_HELPER_THREADS_H_
#define RTSHIM_SHIM_NATIVE_PARALLEL_HELPER_THREADS_H_

#include <ucontext.h>

namespace rtshim {

// Those that this process may use.
int HostCores();

// `body` runs with a Worker of its own, and never returns. If the host refuses
// a thread, the run goes on without it.
void StartHelperThread(void (*body)(void*), void* argument);

// First thing in a host signal handler that enters the runtime: moves to the
// first host thread, and mends `frame` for returning there.
void LandInHandler(ucontext_t& frame);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_PARALLEL_HELPER_THREADS_H_
