// The calls that may wait for a disk on the target, where here they take no
// time.

#ifndef RTSHIM_SHIM_LINUX_DISK_CALLS_H_
#define RTSHIM_SHIM_LINUX_DISK_CALLS_H_

#include <cstdint>

#include "shim/linux/guest_thread.h"

namespace rtshim {

// `call` has returned `result`.
void NoteDiskCall(GuestThread& self, const SystemCall& call, int64_t result);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_DISK_CALLS_H_
