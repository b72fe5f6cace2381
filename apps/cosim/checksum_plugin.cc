// The checksum unit as a plug-in:
//
//   c++ -shared -fPIC $(pkg-config --cflags rtshim) checksum_plugin.cc -o
//   checksum.so

#include <rtshim/device.h>

#include <stdexcept>
#include <string>
#include <vector>

#include "checksum.h"

namespace {

using rtshim::plugin::Board;
using rtshim::plugin::kNanosecond;

constexpr uint64_t kAddress = offsetof(ChecksumRegisters, address);
constexpr uint64_t kLength = offsetof(ChecksumRegisters, length);
constexpr uint64_t kResult = offsetof(ChecksumRegisters, result);

class ChecksumUnit final : public rtshim::plugin::Device {
 public:
  explicit ChecksumUnit(Board& board)
      : board_(board),
        byte_time_(std::stoi(board.Parameter("ns_per_byte", "10")) *
                   kNanosecond) {
    board.DeclareRegister("address", kAddress, 8);
    board.DeclareRegister("length", kLength, 4);
    board.DeclareRegister("result", kResult, 4);
  }

  uint64_t Read(uint64_t offset, int /*size*/) override {
    if (offset != kResult) return offset == kAddress ? address_ : data_.size();
    board_.LowerInterrupt();
    return result_;
  }

  void Write(uint64_t offset, int /*size*/, uint64_t value) override {
    if (offset == kAddress) address_ = value;
    if (offset != kLength) return;
    if (fetching_) throw std::logic_error("started while it was busy");
    fetching_ = true;
    data_.resize(value);
    board_.ReadMemory(address_, data_.data(), data_.size(), 0);
  }

  void Transferred(int /*tag*/, bool ok) override {
    if (!ok) throw std::runtime_error("the buffer's address is bad");
    fetching_ = false;
    board_.WakeAfter(byte_time_ * static_cast<int64_t>(data_.size()), 0);
  }

  void Woken(int /*tag*/) override {
    result_ = Checksum(data_.data(), data_.size());
    board_.Count("checksums", 1);
    board_.RaiseInterrupt();
  }

 private:
  Board& board_;
  const rtshim::plugin::Picoseconds byte_time_;
  uint64_t address_ = 0;
  uint32_t result_ = 0;
  std::vector<uint8_t> data_;
  bool fetching_ = false;
};

}  // namespace

RTSHIM_DEVICE(ChecksumUnit)
