// Host contexts: the program's threads all run on the host's own, and a switch
// exchanges stacks in user space.
//
// Each thread has the stack and the TLS that glibc made for it. Moving the FS
// base to that TLS takes a system call on some hosts, a hundred times the cost
// of the switch, so it is a separate step that callers put off while they can.

#ifndef RTSHIM_SHIM_NATIVE_HOST_CONTEXT_H_
#define RTSHIM_SHIM_NATIVE_HOST_CONTEXT_H_

#include <cstdint>

#include "shim/native/host/machine.h"

namespace rtshim::host {

// The top of a suspended context's stack.
struct SavedFrame {
  uint32_t mxcsr;
  uint16_t x87_control;
  uint64_t r15, r14, r13, r12, rbx, rbp, rip;
};

class Context {
 public:
  // The first switch to it calls `entry`, which must not return.
  void Prepare(void* stack_top, void (*entry)(void*), void* argument,
               uint32_t mxcsr = 0x1f80, uint16_t x87_control = 0x37f);

  // Suspends the caller as this context.
  void SwitchTo(Context& next) { rtshim_switch(&stack_, next.stack_); }

  // Only while it is suspended.
  const SavedFrame& saved() const { return *static_cast<SavedFrame*>(stack_); }

 private:
  void* stack_ = nullptr;
};

uintptr_t ReadFsBase();
void WriteFsBase(uintptr_t base);
void WriteGsBase(const void* base);

}  // namespace rtshim::host

#endif  // RTSHIM_SHIM_NATIVE_HOST_CONTEXT_H_
