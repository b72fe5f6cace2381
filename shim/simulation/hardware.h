// Where the runtime calls on the target's interrupts and devices. shim/devices
// is the other side.

#ifndef RTSHIM_SHIM_SIMULATION_HARDWARE_H_
#define RTSHIM_SHIM_SIMULATION_HARDWARE_H_

#include <signal.h>
#include <ucontext.h>

#include <cstdint>
#include <optional>
#include <string>

#include "base/time.h"
#include "shim/native/host/machine.h"
#include "shim/native/native_thread.h"

namespace rtshim {

class Hardware {
 public:
  virtual ~Hardware() = default;

  // Performs the thread's system call, if it concerns a device.
  virtual std::optional<int64_t> Intercept(Thread& self) = 0;
  // What completes an access to registers, if that is what the fault was.
  virtual SignalHandler HandlerFor(const siginfo_t& fault,
                                   const ucontext_t& frame) = 0;
  // With every core idle: whether all the events to come are the hardware's,
  // and none of them can wake a thread.
  virtual bool RunsInVain() = 0;
  // Empty unless `object` is a device's file.
  virtual std::string DescribeWait(const void* object) = 0;

  // For which the program's code may run before others must hear of it.
  Duration longest_stretch() const { return longest_stretch_; }

 protected:
  Duration longest_stretch_ = Duration::Infinite();
};

// Null if the target has none.
[[gnu::visibility("hidden")]] inline Hardware* the_hardware = nullptr;

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_HARDWARE_H_
