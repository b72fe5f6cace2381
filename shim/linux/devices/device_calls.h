// The system calls that reach devices.

#ifndef RTSHIM_SHIM_LINUX_DEVICES_DEVICE_CALLS_H_
#define RTSHIM_SHIM_LINUX_DEVICES_DEVICE_CALLS_H_

#include <cstdint>
#include <optional>
#include <span>

#include "shim/linux/guest_thread.h"

namespace rtshim {

// Nothing if the thread's call is for the usual handler.
std::optional<int64_t> InterceptDeviceCall(GuestThread& self);

// The same for read() itself, which is a cancellation point: -ECANCELED says
// so.
std::optional<int64_t> ReadDevice(GuestThread& self, int fd,
                                  std::span<char> buffer);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_DEVICES_DEVICE_CALLS_H_
