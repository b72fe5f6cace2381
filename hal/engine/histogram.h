// The distribution of a series of durations, in bounded memory.
//
// Count, least, mean and largest are exact. Percentiles come from 128 buckets
// for each power of two, so they are at most 0.8% above the true value.

#ifndef RTSHIM_HAL_ENGINE_HISTOGRAM_H_
#define RTSHIM_HAL_ENGINE_HISTOGRAM_H_

#include <cstdint>
#include <vector>

#include "base/time.h"

namespace rtshim {

class Histogram {
 public:
  struct Bucket {
    Duration largest;  // Of the values in it.
    int64_t count = 0;
  };

  void Add(Duration value);

  int64_t count() const { return count_; }
  // The rest need a count above zero.
  Duration least() const { return least_; }
  Duration largest() const { return buckets_.back().largest; }
  Duration mean() const;
  // A value of the series that at least `percent` of it does not exceed.
  Duration Percentile(int percent) const;

  // Ascending; some are empty.
  const std::vector<Bucket>& buckets() const { return buckets_; }

 private:
  int64_t count_ = 0;
  __int128 sum_ = 0;
  Duration least_ = Duration::Infinite();
  int first_bucket_ = 0;
  std::vector<Bucket> buckets_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_HISTOGRAM_H_
