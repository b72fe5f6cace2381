// The system calls that reach devices.

#ifndef RTSHIM_SHIM_LINUX_DEVICES_DEVICE_CALLS_H_
#define RTSHIM_SHIM_LINUX_DEVICES_DEVICE_CALLS_H_

#include <cstdint>
#include <optional>
#include <span>

#include "shim/native/native_thread.h"

namespace rtshim {

// Nothing if the thread's call is for the usual handler.
std::optional<int64_t> InterceptDeviceCall(Thread& self);

// The same for read() itself, which is a cancellation point: -ECANCELED says
// so.
std::optional<int64_t> ReadDevice(Thread& self, int fd, std::span<char> buffer);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_DEVICES_DEVICE_CALLS_H_
