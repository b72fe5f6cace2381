// The routines of machine.S.

#ifndef RTSHIM_SHIM_NATIVE_HOST_MACHINE_H_
#define RTSHIM_SHIM_NATIVE_HOST_MACHINE_H_

#include <signal.h>
#include <ucontext.h>

#include <cstdint>

extern "C" {

using SignalHandler = void (*)(int, siginfo_t*, void*);

// Repeats the trapped clone() in `registers`, which gives the child a stack of
// its own. The child goes on after the trapped instruction.
int64_t rtshim_host_spawn(const greg_t* registers);

// Goes on after the clone() in `registers` as its child, on `stack`.
[[noreturn]] void rtshim_resume_child(const greg_t* registers, void* stack);

// The restorer of every host signal handler.
void rtshim_signal_return();

// Saves the caller at `*from`, and resumes what was saved as `to`.
void rtshim_switch(void** from, void* to);
// The first code of a new context: calls rbx with r12.
void rtshim_context_entry();

// Calls `handler` with the stack pointer at `top`.
void rtshim_call_on_stack(int number, siginfo_t* info, void* context,
                          SignalHandler handler, void* top);

// Enters `handler` as the kernel would, on a signal frame that is at `frame`.
[[noreturn]] void rtshim_enter_signal_frame(int number, siginfo_t* info,
                                            void* frame, SignalHandler handler);

}  // extern "C"

#endif  // RTSHIM_SHIM_NATIVE_HOST_MACHINE_H_
