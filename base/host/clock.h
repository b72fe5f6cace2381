// The host's own clocks, even where the program's are replaced.

#ifndef RTSHIM_BASE_HOST_CLOCK_H_
#define RTSHIM_BASE_HOST_CLOCK_H_

#include <cstdint>

namespace rtshim::host {

// Real elapsed time, without a system call where the host allows that.
int64_t MonotonicNanos();
// CPU time of this host thread.
int64_t CpuNanos();

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_CLOCK_H_
