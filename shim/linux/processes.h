// fork and exec.
//
// A forked child takes the simulation with it and goes on alone, with the one
// thread. A program that is executed starts a new simulation.

#ifndef RTSHIM_SHIM_LINUX_PROCESSES_H_
#define RTSHIM_SHIM_LINUX_PROCESSES_H_

#include <cstdint>

#include "shim/native/native_thread.h"

namespace rtshim {

// The thread's call is a clone() that makes a process.
int64_t CloneProcess(Thread& self, uint64_t flags, void* stack,
                     uint32_t* child_tid);

// What a new thread or process gets of its parent's request.
SchedulingRequest InheritedRequest(const Thread& parent);

// Takes over what this process had set before it executed this program.
void RestoreAfterExec(Thread& main);

// `reset` runs in every forked child.
void AtFork(void (*reset)());

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_PROCESSES_H_
