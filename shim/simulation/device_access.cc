#include "shim/simulation/device_access.h"

#include <functional>

#include "hal/devices/board.h"
#include "shim/native/call.h"

namespace rtshim {
namespace {

// The thread owes this until the real length is known.
constexpr Duration kOpenEnded = Duration::Seconds(3600);

// Calls `start`, and runs `self` without progress until that is done.
void Occupy(Thread& self,
            absl::FunctionRef<void(std::function<void()>)> start) {
  struct {
    bool done = false;
    std::optional<Duration> owed;  // Before the wait, once that has begun.
  } wait;
  start([&self, &wait] {
    wait.done = true;
    if (!wait.owed) return;
    Scheduler& scheduler = TheKernel().scheduler();
    const bool running = self.state == TaskState::kRunning;
    if (running) scheduler.Settle(self.core);
    self.owed = *wait.owed;
    if (running) scheduler.Replan(self.core);
  });
  if (wait.done) return;
  wait.owed = self.owed;
  const Duration before = self.statistics.cpu_time + self.owed;
  while (!wait.done) {
    TheKernel().Charge(self, kOpenEnded);
    Await(self);
  }
  TheProcess().meter.sources().modelled += self.statistics.cpu_time - before;
}

}  // namespace

RegisterPlace Locate(Board& board, Device* device, int64_t offset) {
  if (device != nullptr) return {device, offset};
  device = board.DeviceAt(offset);
  return {device,
          device != nullptr ? offset - *device->settings().address : offset};
}

void CrossBus(Thread& self, Device& device, int64_t bytes) {
  if (TheKernel().PaidAt(self) > TheKernel().now()) Await(self);
  Occupy(self, [&](std::function<void()> done) {
    device.Reach(bytes, std::move(done));
  });
}

std::optional<Duration> Transact(Thread& self, RegisterPlace place,
                                 Direction direction, std::span<char> data) {
  Transaction transaction{direction, place.offset, data, self.core};
  Occupy(self, [&](std::function<void()> done) {
    place.device->Perform(transaction, std::move(done));
  });
  if (transaction.failed) return std::nullopt;
  return transaction.delay;
}

bool Access(Thread& self, RegisterPlace place, Direction direction,
            std::span<char> data) {
  if (!place.Holds(std::ssize(data))) return false;
  CrossBus(self, *place.device, std::ssize(data));
  const std::optional<Duration> delay = Transact(self, place, direction, data);
  if (delay) Charge(self, *delay);
  return delay.has_value();
}

}  // namespace rtshim
