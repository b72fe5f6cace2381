// read() of a device's file. A driver's thread calls it for every interrupt, so
// it is spared the trap and the two changes of TLS that libc's would cost.

#include <unistd.h>

#include <cstdint>
#include <optional>

#include "shim/linux/devices/device_calls.h"
#include "shim/posix/entry.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/hardware.h"
#include "shim/simulation/waiting.h"
#include "shim/linux/dispatch.h"

namespace rtshim {
namespace {

// Nothing if it is for libc.
std::optional<int64_t> Read(Thread& self, int fd, std::span<char> buffer) {
  for (;;) {
    if (IsCancelled(self)) ActOnCancellation(self);
    const std::optional<int64_t> result = ReadDevice(self, fd, buffer);
    if (result != kRestart && result != -ECANCELED) return result;
    if (result == kRestart && DeliverSignals(self) == Delivered::kHandler) {
      return -EINTR;
    }
  }
}

}  // namespace

extern "C" ssize_t read(int fd, void* buffer, size_t size) {
  if (the_hardware != nullptr && InProgram()) {
    const Call call;
    if (const auto count =
            Read(call.self, fd, {static_cast<char*>(buffer), size})) {
      return *count < 0 ? call.Errno(*count) : *count;
    }
  }
  return NEXT(read)(fd, buffer, size);
}

}  // namespace rtshim
