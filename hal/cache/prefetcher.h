// A stride prefetcher, which follows a few streams of lines at once.
//
// It sees the misses of its cache, and the first use of each line that it
// fetched. Three of those at equal distances make a stream, and from then on it
// keeps a fixed number of lines ahead of it.

#ifndef RTSHIM_HAL_CACHE_PREFETCHER_H_
#define RTSHIM_HAL_CACHE_PREFETCHER_H_

#include <array>
#include <cstdint>
#include <cstdlib>

#include "hal/cache/tag_array.h"

namespace rtshim {

class Prefetcher {
 public:
  Prefetcher(int depth, int longest_stride)
      : depth_(depth), longest_stride_(longest_stride) {}

  // Calls `fetch` with each line that should now be fetched.
  void Observe(LineNumber line, auto fetch) {
    if (depth_ == 0) return;
    Stream* near = nullptr;
    Stream* oldest = streams_.data();
    for (Stream& stream : streams_) {
      const int64_t step = line - stream.last;
      if (step == stream.stride && step != 0) {
        Continue(stream, fetch);
        return;
      }
      if (std::abs(step) <= longest_stride_) near = &stream;
      oldest = stream.used < oldest->used ? &stream : oldest;
    }
    if (near == nullptr) {
      *oldest = {.last = line, .used = ++uses_};
    } else {
      *near = {.last = line, .stride = line - near->last, .used = ++uses_};
    }
  }

 private:
  static constexpr int kStreams = 4;

  struct Stream {
    int64_t last = -(int64_t{1} << 32);
    int64_t stride = 0;
    int ahead = 0;
    uint64_t used = 0;
  };

  void Continue(Stream& stream, auto fetch) {
    stream.last += stream.stride;
    stream.used = ++uses_;
    if (stream.ahead > 0) --stream.ahead;
    while (stream.ahead < depth_) {
      const int64_t line = stream.last + (++stream.ahead * stream.stride);
      if (line >= 0) fetch(static_cast<LineNumber>(line));
    }
  }

  int depth_;
  int longest_stride_;
  std::array<Stream, kStreams> streams_{};
  uint64_t uses_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_CACHE_PREFETCHER_H_
