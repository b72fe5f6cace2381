#include "hal/engine/histogram.h"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace rtshim {
namespace {

constexpr int kPrecisionBits = 7;

int BucketOf(Duration value) {
  const auto nanos = static_cast<uint64_t>(value.nanos());
  const int dropped =
      std::max(static_cast<int>(std::bit_width(nanos)) - kPrecisionBits - 1, 0);
  return (dropped << kPrecisionBits) + static_cast<int>(nanos >> dropped);
}

}  // namespace

void Histogram::Add(Duration value) {
  const int number = BucketOf(value);
  if (buckets_.empty()) first_bucket_ = number;
  if (number < first_bucket_) {
    buckets_.insert(buckets_.begin(), first_bucket_ - number, Bucket());
    first_bucket_ = number;
  }
  const auto index = static_cast<size_t>(number - first_bucket_);
  if (index >= buckets_.size()) buckets_.resize(index + 1);
  Bucket& bucket = buckets_[index];
  bucket.largest = std::max(bucket.largest, value);
  ++bucket.count;
  ++count_;
  sum_ += value.picos();
  least_ = std::min(least_, value);
}

Duration Histogram::mean() const {
  return Duration::Picos(static_cast<int64_t>(sum_ / count_));
}

Duration Histogram::Percentile(int percent) const {
  int64_t seen = 0;
  for (const Bucket& bucket : buckets_) {
    seen += bucket.count;
    if (seen * 100 >= count_ * percent) return bucket.largest;
  }
  return largest();
}

}  // namespace rtshim
