
#include "shim/simulation/device_access.h"

#include <absl/functional/function_ref.h>

#include <functional>
#include <utility>

namespace rtshim {
namespace {

// The thread owes this until the real length is known.
constexpr Duration kOpenEnded = Duration::Seconds(3600);

// Calls `start`, and runs `self` without progress until that is done.
void Occupy(SimulatedThread& self,
            absl::FunctionRef<void(std::function<void()>)> start) {
  struct {
    bool done = false;
    std::optional<Duration> owed;  // Before the wait, once that has begun.
  } wait;
  start([&self, &wait] {
    wait.done = true;
    if (!wait.owed) return;
    Scheduler& scheduler = self.kernel().scheduler();
    const bool running = self.thread().state == TaskState::kRunning;
    if (running) scheduler.Settle(self.core());
    self.thread().owed = *wait.owed;
    if (running) scheduler.Replan(self.core());
  });
  if (wait.done) return;
  wait.owed = self.thread().owed;
  const Duration before =
      self.thread().statistics.cpu_time + self.thread().owed;
  while (!wait.done) {
    self.kernel().Charge(self.thread(), kOpenEnded);
    self.AwaitTurn();
  }
  self.simulation().meter().sources().modelled +=
      self.thread().statistics.cpu_time - before;
}

}  // namespace

RegisterPlace Locate(Board& board, Device* device, int64_t offset) {
  if (device != nullptr) return {device, offset};
  device = board.DeviceAt(offset);
  return {device,
          device != nullptr ? offset - *device->settings().address : offset};
}

void CrossBus(SimulatedThread& self, Device& device, int64_t bytes) {
  if (self.kernel().PaidAt(self.thread()) > self.kernel().now())
    self.AwaitTurn();
  Occupy(self, [&](std::function<void()> done) {
    device.Reach(bytes, std::move(done));
  });
}

std::optional<Duration> Transact(SimulatedThread& self, RegisterPlace place,
                                 Direction direction, std::span<char> data) {
  Transaction transaction{direction, place.offset, data, self.core()};
  Occupy(self, [&](std::function<void()> done) {
    place.device->Perform(transaction, std::move(done));
  });
  if (transaction.failed) return std::nullopt;
  return transaction.delay;
}

bool Access(SimulatedThread& self, RegisterPlace place, Direction direction,
            std::span<char> data) {
  if (!place.Holds(std::ssize(data))) return false;
  CrossBus(self, *place.device, std::ssize(data));
  const std::optional<Duration> delay = Transact(self, place, direction, data);
  if (delay) self.PayOnReturn(*delay);
  return delay.has_value();
}

}  // namespace rtshim
