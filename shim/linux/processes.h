// fork. The child takes the simulation with it and goes on alone, with the one
// thread.

#ifndef RTSHIM_SHIM_LINUX_PROCESSES_H_
#define RTSHIM_SHIM_LINUX_PROCESSES_H_

#include <cstdint>

#include "osmodel/sched/wait_key.h"
#include "shim/linux/guest_thread.h"

namespace rtshim {

// The thread's call is a clone() that makes a process.
int64_t CloneProcess(GuestThread& self, uint64_t flags, Address stack);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_PROCESSES_H_
