// Memory with a physical address: a buffer for DMA that the program maps, or
// memory that the processors on a backplane share.

#include <sys/mman.h>

#include <algorithm>
#include <cstring>

#include "hal/devices/catalogue.h"
#include "hal/parts/system_call.h"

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
  Memory(const DeviceSettings& settings, Board& board)
      : Device(settings, board) {
    const int64_t address =
        RawSystemCall(SYS_mmap, 0, settings.size, PROT_READ | PROT_WRITE,
                      MAP_SHARED | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (address < 0) {
      around_.fail("no room for the memory '" + settings.name + "'");
    }
    memory_ = reinterpret_cast<char*>(address);
  }
  ~Memory() override { RawSystemCall(SYS_munmap, memory_, settings_.size); }

  char* memory() override { return memory_; }

 private:
  void Transport(Transaction& transaction,
                 std::function<void()> done) override {
    Move(transaction, memory_);
    done();
  }

  char* memory_;
};

// Accesses of all processors happen in order of virtual time, and occupy the
// memory one after the other.
class SharedMemory final : public Device {
 public:
  SharedMemory(const DeviceSettings& settings, Board& board)
      : Device(settings, board),
        shared_(board.port()->SharedMemoryOf(settings)),
        wait_(probe_.series("wait")) {}

 private:
  void Transport(Transaction& transaction,
                 std::function<void()> done) override {
    board_.port()->AwaitTurn();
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
                                   Board& board) {
  return std::make_unique<Memory>(settings, board);
}

std::unique_ptr<Device> MakeSharedMemory(const DeviceSettings& settings,
                                         Board& board) {
  return std::make_unique<SharedMemory>(settings, board);
}

}  // namespace rtshim
