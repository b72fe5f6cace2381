// Memory with a physical address: a buffer for DMA that the program maps, or
// memory that the processors on a backplane share.

#include "base/host/memory.h"

#include <algorithm>
#include <cstring>

#include "hal/devices/catalogue.h"

namespace rtshim {
namespace {

void Move(const Transaction& transaction, char* memory) {
  char* const place = memory + transaction.offset;
  if (transaction.direction == Direction::kRead) {
    std::memcpy(transaction.data.data(), place, transaction.data.size());
  } else {
    std::memcpy(place, transaction.data.data(), transaction.data.size());
  }
}

class Memory final : public Device {
 public:
  Memory(const DeviceSettings& settings, Wiring& wiring)
      : Device(settings, wiring),
        memory_(static_cast<char*>(host::MapSharedMemory(settings.size))) {
    if (memory_ == nullptr) {
      around_.fail("no room for the memory '" + settings.name + "'");
    }
  }
  ~Memory() override { host::Unmap(memory_, settings_.size); }

  char* memory() override { return memory_; }

 private:
  void Transport(Transaction& transaction,
                 std::function<void()> done) override {
    Move(transaction, memory_);
    done();
  }

  char* const memory_;
};

// Accesses of all processors happen in order of virtual time, and occupy the
// memory one after the other.
class SharedMemory final : public Device {
 public:
  SharedMemory(const DeviceSettings& settings, Wiring& wiring)
      : Device(settings, wiring),
        shared_(wiring.port()->SharedMemoryOf(settings)),
        wait_(probe_.series("wait")) {}

 private:
  void Transport(Transaction& transaction,
                 std::function<void()> done) override {
    wiring_.port()->AwaitTurn();
    Move(transaction, shared_.bytes);
    const Time start = std::max(*shared_.busy_until, around_.now());
    wait_.Add(start - around_.now());
    *shared_.busy_until = start + settings_.access_time;
    transaction.delay = *shared_.busy_until - around_.now();
    done();
  }

  const Port::SharedMemory shared_;
  Series& wait_;
};

}  // namespace

std::unique_ptr<Device> MakeMemory(const DeviceSettings& settings,
                                   Wiring& wiring) {
  return std::make_unique<Memory>(settings, wiring);
}

std::unique_ptr<Device> MakeSharedMemory(const DeviceSettings& settings,
                                         Wiring& wiring) {
  return std::make_unique<SharedMemory>(settings, wiring);
}

}  // namespace rtshim
