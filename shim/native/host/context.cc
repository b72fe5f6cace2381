
#include "shim/native/host/context.h"

#include <asm/hwcap2.h>
#include <asm/prctl.h>
#include <sys/auxv.h>

#include "base/host/call.h"

namespace rtshim::host {
namespace {

bool has_fsgsbase = false;

}  // namespace

void Context::Prepare(void* stack_top, void (*entry)(void*), void* argument,
                      uint32_t mxcsr, uint16_t x87_control) {
  auto* frame = FromRegister<SavedFrame*>(ToRegister(stack_top) & -16) - 1;
  *frame = SavedFrame();
  frame->mxcsr = mxcsr;
  frame->x87_control = x87_control;
  frame->r12 = ToRegister(argument);
  frame->rbx = ToRegister(entry);
  frame->rip = ToRegister(rtshim_context_entry);
  stack_ = frame;
}

uintptr_t ReadFsBase() {
  return reinterpret_cast<uintptr_t>(__builtin_thread_pointer());
}

void WriteFsBase(uintptr_t base) {
  if (has_fsgsbase) {
    asm volatile("wrfsbase %0" : : "r"(base) : "memory");
  } else {
    Call(SYS_arch_prctl, ARCH_SET_FS, base);
  }
}

void WriteGsBase(const void* base) {
  has_fsgsbase = (getauxval(AT_HWCAP2) & HWCAP2_FSGSBASE) != 0;
  Call(SYS_arch_prctl, ARCH_SET_GS, base);
}

}  // namespace rtshim::host
