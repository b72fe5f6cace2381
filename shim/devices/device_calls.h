// The system calls that reach devices.

#ifndef RTSHIM_SHIM_DEVICES_DEVICE_CALLS_H_
#define RTSHIM_SHIM_DEVICES_DEVICE_CALLS_H_

#include <cstdint>
#include <optional>

#include "shim/runtime/thread.h"

namespace rtshim {

// Nothing if the thread's call is for the usual handler.
std::optional<int64_t> InterceptDeviceCall(Thread& self);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_DEVICES_DEVICE_CALLS_H_
