// read() of a device's file. A driver's thread calls it for every interrupt, so
// it is spared the trap and the two changes of TLS that libc's would cost.

#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "osmodel/signals/delivery.h"
#include "shim/linux/devices/device_calls.h"
#include "shim/linux/results.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

bool HasHardware() {
  const NativeExecutor* executor = Worker::Current().executor;
  return executor != nullptr && executor->simulation().platform() != nullptr;
}

// Nothing if it is for libc.
std::optional<int64_t> Read(GuestThread& self, int fd, std::span<char> buffer) {
  for (;;) {
    self.TestForCancellation();
    const std::optional<int64_t> result = ReadDevice(self, fd, buffer);
    if (result != kRestart && result != -ECANCELED) return result;
    if (result == kRestart && DeliverSignals(self) == Delivered::kHandler) {
      return -EINTR;
    }
  }
}

}  // namespace

extern "C" ssize_t read(int fd, void* buffer, size_t size) {
  if (HasHardware() && InProgram()) {
    const Call call;
    if (const auto count =
            Read(call.self, fd, {static_cast<char*>(buffer), size})) {
      return *count < 0 ? call.Errno(*count) : *count;
    }
  }
  return NEXT(read)(fd, buffer, size);
}

}  // namespace rtshim
