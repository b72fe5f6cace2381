// Gives a fault to the program's handler.

#ifndef RTSHIM_SHIM_NATIVE_FAULT_DELIVERY_H_
#define RTSHIM_SHIM_NATIVE_FAULT_DELIVERY_H_

#include "osmodel/signals/delivery.h"
#include "osmodel/signals/signal.h"
#include "shim/linux/guest_thread.h"
#include "shim/native/native_thread.h"

namespace rtshim {

// For the current thread, which is in the simulation and whose registers are in
// `frame`.
inline void RunFaultHandler(NativeThread& self, const Signal& fault,
                            ucontext_t& frame) {
  self.trap = &frame;
  self.place = GuestThread::Place::kAtRegisters;
  RunHandler(self, fault);
  self.place = GuestThread::Place::kUnknown;
}

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_FAULT_DELIVERY_H_
