// Whether memory can be read or written, found by trying. A good address costs
// no system call. A bad one faults, so the handlers of SIGSEGV and SIGBUS must
// begin with RecoverFromProbe().

#ifndef RTSHIM_BASE_HOST_PROBE_H_
#define RTSHIM_BASE_HOST_PROBE_H_

#include <ucontext.h>

#include <cstddef>

namespace rtshim::host {

bool CanRead(const void* address, size_t size);
// Changes no byte.
bool CanWrite(void* address, size_t size);

// True if the fault was a probe's, which fails once the handler returns.
bool RecoverFromProbe(ucontext_t& fault);

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_PROBE_H_
