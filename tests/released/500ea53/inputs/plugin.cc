// The device of driver.c, with every call of device.h. Its register reads as
// the microseconds that the work took.

#include <rtshim/device.h>

#include <cstdlib>

using namespace rtshim::plugin;

class Doubler : public Device {
 public:
  explicit Doubler(Board& board) : board_(board), delay_(std::atoi(board.Parameter("us", "0")) * kMicrosecond) {
    if (delay_ == 0) board.Fail("give it a delay");
    board.DeclareRegister("address", 0, 8);
  }
  uint64_t Read(uint64_t, int) override {
    board_.LowerInterrupt();
    return took_ / kMicrosecond;
  }
  void Write(uint64_t, int, uint64_t value) override {
    address_ = value;
    board_.WakeAfter(kNanosecond, kCancelled);
    board_.CancelWake(kCancelled);
    board_.ReadMemory(address_, &word_, sizeof word_, kFetched);
  }
  void Transferred(int tag, bool ok) override {
    if (!ok) board_.Fail("the transfer failed");
    if (tag == kStored) return board_.RaiseInterrupt();
    took_ = -board_.Now();
    board_.WakeAfter(delay_, kComputed);
  }
  void Woken(int tag) override {
    if (tag != kComputed) board_.Fail("a cancelled wake-up came");
    took_ += board_.Now();
    word_ *= 2;
    board_.Count("doubled", 1);
    board_.WriteMemory(address_, &word_, sizeof word_, kStored);
  }

 private:
  enum { kCancelled, kFetched, kComputed, kStored };
  Board& board_;
  const Picoseconds delay_;
  Picoseconds took_ = 0;
  uint64_t address_ = 0, word_ = 0;
};
RTSHIM_DEVICE(Doubler)
