// What is left to read or write of a call's buffers, in the host's terms.

#ifndef RTSHIM_SHIM_LINUX_BUFFERS_H_
#define RTSHIM_SHIM_LINUX_BUFFERS_H_

#include <absl/container/inlined_vector.h>
#include <sys/uio.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "shim/linux/guest_abi.h"
#include "shim/linux/layouts.h"
#include "shim/simulation/guest_memory.h"

namespace rtshim {

class Buffers {
 public:
  using List = absl::InlinedVector<iovec, 4>;

  Buffers(const GuestMemory& memory, GuestBuffer only) { Add(memory, only); }
  // From an array of iovec, which must be readable.
  Buffers(const GuestAbi& abi, GuestPtr<GuestBuffer> array, size_t count) {
    for (size_t i = 0; i < count; ++i)
      Add(abi.memory(), abi.Read(abi.Element(array, i)));
  }

  size_t left() const {
    size_t size = 0;
    for (const iovec& buffer : list_) size += buffer.iov_len;
    return size;
  }

  // The next `limit` bytes at most.
  List Front(size_t limit = SIZE_MAX) const {
    List front = list_;
    for (iovec& buffer : front) {
      buffer.iov_len = std::min(buffer.iov_len, limit);
      limit -= buffer.iov_len;
    }
    return front;
  }
  const List& all() const { return list_; }

  void Advance(size_t size) {
    done_ += static_cast<int64_t>(size);
    for (iovec& buffer : list_) {
      const size_t step = std::min(buffer.iov_len, size);
      buffer = {static_cast<char*>(buffer.iov_base) + step,
                buffer.iov_len - step};
      size -= step;
    }
  }

  // A call that has moved any bytes reports those, and not its error.
  int64_t Result(int64_t error) const { return done_ > 0 ? done_ : error; }

 private:
  void Add(const GuestMemory& memory, GuestBuffer buffer) {
    list_.push_back({memory.At(buffer.base), buffer.size});
  }

  List list_;
  int64_t done_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_BUFFERS_H_
