// How the model names the things that tasks wait for.

#ifndef RTSHIM_OSMODEL_SCHED_WAIT_KEY_H_
#define RTSHIM_OSMODEL_SCHED_WAIT_KEY_H_

#include <compare>
#include <cstddef>
#include <cstdint>

namespace rtshim {

// In the memory of a simulated process.
using Address = uint64_t;

// A place in a memory object, such as a process's memory. It means the same in
// every host process, which a pointer would not.
class WaitKey {
 public:
  struct Hash {
    size_t operator()(WaitKey key) const noexcept { return key.bits_; }
  };

  // The memory objects of processes are numbered from 1.
  static constexpr int kDeviceFiles = 0xffff;

  constexpr WaitKey() = default;  // Of nothing.
  constexpr WaitKey(int object, uint64_t offset)
      : bits_(static_cast<uint64_t>(object) << kOffsetBits |
              (offset & kOffsetMask)) {}

  constexpr int object() const {
    return static_cast<int>(bits_ >> kOffsetBits);
  }
  constexpr uint64_t offset() const { return bits_ & kOffsetMask; }
  constexpr bool is_in_memory() const {
    return object() != 0 && object() != kDeviceFiles;
  }

  friend constexpr auto operator<=>(WaitKey, WaitKey) = default;

 private:
  static constexpr int kOffsetBits = 48;
  static constexpr uint64_t kOffsetMask = (uint64_t{1} << kOffsetBits) - 1;

  uint64_t bits_ = 0;
};

// A value in a process's memory, with the key of those who wait for it.
template <typename T>
struct Waitable {
  T& state;
  WaitKey key;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SCHED_WAIT_KEY_H_
