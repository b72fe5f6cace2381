// What is left to read or write of a call's buffers.

#ifndef RTSHIM_SHIM_LINUX_BUFFERS_H_
#define RTSHIM_SHIM_LINUX_BUFFERS_H_

#include <absl/container/inlined_vector.h>
#include <sys/uio.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace rtshim {

class Buffers {
 public:
  using List = absl::InlinedVector<iovec, 4>;

  Buffers(const iovec* buffers, size_t count)
      : list_(buffers, buffers + count) {}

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
  List list_;
  int64_t done_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_BUFFERS_H_
