// The further host threads of a parallel simulation. libc does not know of
// them.

#ifndef RTSHIM_SHIM_NATIVE_PARALLEL_HELPER_THREADS_H_
#define RTSHIM_SHIM_NATIVE_PARALLEL_HELPER_THREADS_H_

#include <ucontext.h>

#include "annotate/abi/memory_abi.h"
#include "shim/native/worker.h"

namespace rtshim {

// Those that this process may use.
int HostCores();

// `body` runs with a Worker of its own, and never returns. If the host refuses
// a thread, the run goes on without it.
void StartHelperThread(const Worker& first, abi::Record* spare_records,
                       void (*body)(void*), void* argument);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_PARALLEL_HELPER_THREADS_H_
