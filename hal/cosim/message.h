// What one member of a backplane sends to another.

#ifndef RTSHIM_HAL_COSIM_MESSAGE_H_
#define RTSHIM_HAL_COSIM_MESSAGE_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "base/time.h"

namespace rtshim {

struct Message {
  enum class Kind : uint8_t { kRead, kWrite, kReply, kRaise, kLower };
  static constexpr size_t kMostBytes = 256;

  Kind kind = Kind::kReply;
  bool ok = true;
  int channel = 0;       // Which of the devices on the backplane.
  uint64_t request = 0;  // A reply repeats it.
  uint64_t address = 0;
  uint32_t size = 0;
  std::array<char, kMostBytes> data{};

  // The backplane fills these in.
  int from = 0;
  Time sent{};
  Time due{};
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_COSIM_MESSAGE_H_
