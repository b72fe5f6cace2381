// How a program talks to Linux: the numbers of its calls, the layouts of its
// structures, and the form of its signals.
//
// The handlers know nothing of these, so one handler serves every instruction
// set. They name calls by the host's numbers, to which each ABI translates when
// it reads a call from the registers.

#ifndef RTSHIM_SHIM_LINUX_GUEST_ABI_H_
#define RTSHIM_SHIM_LINUX_GUEST_ABI_H_

#include <array>
#include <cstddef>
#include <cstdint>

#include "osmodel/signals/signal.h"
#include "shim/linux/layouts.h"
#include "shim/simulation/guest_memory.h"

namespace rtshim {

struct SystemCall {
  int64_t number = 0;
  std::array<int64_t, 6> arguments{};
};

class GuestAbi {
 public:
  GuestAbi(const GuestMemory& memory, int word_size)
      : memory_(memory), word_size_(word_size) {}
  virtual ~GuestAbi() = default;

  const GuestMemory& memory() const { return memory_; }
  int word_size() const { return word_size_; }
  // Of an fd_set or a CPU mask, which the kernel keeps in whole words.
  int SizeOfBits(int count) const {
    const int bits = 8 * word_size_;
    return (count + bits - 1) / bits * word_size_;
  }

  // For the structures of layouts.h.
  template <typename T>
  T Read(GuestPtr<T> place) const {
    T value{};
    Fields fields(Fields::Mode::kRead, word_size_, memory_.At(place.address));
    Describe(fields, value);
    return value;
  }
  template <typename T>
  void Write(GuestPtr<T> place, std::type_identity_t<T> value) const {
    Fields fields(Fields::Mode::kWrite, word_size_, memory_.At(place.address));
    Describe(fields, value);
  }
  template <typename T>
  size_t SizeOf() const {
    T value{};
    Fields fields(Fields::Mode::kMeasure, word_size_, nullptr);
    Describe(fields, value);
    return fields.size();
  }
  template <typename T>
  bool CanRead(GuestPtr<T> array, size_t count = 1) const {
    return memory_.CanRead(array.address, count * SizeOf<T>());
  }
  template <typename T>
  bool CanWrite(GuestPtr<T> place) const {
    return memory_.CanWrite(place.address, SizeOf<T>());
  }
  template <typename T>
  GuestPtr<T> Element(GuestPtr<T> array, size_t index) const {
    return {array.address + index * SizeOf<T>()};
  }

  // A siginfo_t.
  static constexpr size_t kSignalSize = 128;
  virtual Signal ReadSignal(GuestPtr<Signal> place) const = 0;
  virtual void WriteSignal(GuestPtr<Signal> place,
                           const Signal& signal) const = 0;

  // Makes a call on the host whose pointers and structures are the program's.
  virtual int64_t CallHost(const SystemCall& call) const = 0;

 private:
  const GuestMemory& memory_;
  const int word_size_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_GUEST_ABI_H_
