// Virtual time, in whole picoseconds, and its relation to clock cycles.
//
// Picoseconds keep a cycle of any realistic clock distinct, and 63 bits of them
// last 106 days. Arithmetic saturates at "never", so a time-out of a century is
// simply one that does not expire.

#ifndef RTSHIM_BASE_TIME_H_
#define RTSHIM_BASE_TIME_H_

#include <compare>
#include <cstdint>
#include <limits>

namespace rtshim {

class Duration {
 public:
  constexpr Duration() = default;

  static constexpr Duration Picos(int64_t n) { return Duration(n); }
  static constexpr Duration Nanos(int64_t n) { return Duration(1000) * n; }
  static constexpr Duration Micros(int64_t n) { return Nanos(1000) * n; }
  static constexpr Duration Millis(int64_t n) { return Micros(1000) * n; }
  static constexpr Duration Seconds(int64_t n) { return Millis(1000) * n; }
  static constexpr Duration Infinite() { return Duration(kMax); }

  constexpr int64_t picos() const { return picos_; }
  constexpr int64_t nanos() const { return picos_ / 1000; }
  constexpr double seconds() const {
    return static_cast<double>(picos_) / 1e12;
  }
  constexpr bool is_zero() const { return picos_ == 0; }
  constexpr bool is_infinite() const { return picos_ == kMax; }

  friend constexpr auto operator<=>(Duration, Duration) = default;

  friend constexpr Duration operator+(Duration a, Duration b) {
    int64_t sum = 0;
    return Duration(__builtin_add_overflow(a.picos_, b.picos_, &sum) ? kMax
                                                                     : sum);
  }
  friend constexpr Duration operator-(Duration a, Duration b) {
    return a.is_infinite() ? a : Duration(a.picos_ - b.picos_);
  }
  friend constexpr Duration operator*(Duration a, int64_t n) {
    int64_t product = 0;
    if (!__builtin_mul_overflow(a.picos_, n, &product)) {
      return Duration(product);
    }
    return Duration((a.picos_ < 0) == (n < 0) ? kMax : -kMax);
  }
  friend constexpr Duration operator/(Duration a, int64_t n) {
    return Duration(a.picos_ / n);
  }
  friend constexpr int64_t operator/(Duration a, Duration b) {
    return a.picos_ / b.picos_;
  }
  friend constexpr Duration operator%(Duration a, Duration b) {
    return Duration(a.picos_ % b.picos_);
  }
  constexpr Duration& operator+=(Duration d) { return *this = *this + d; }
  constexpr Duration& operator-=(Duration d) { return *this = *this - d; }

 private:
  static constexpr int64_t kMax = std::numeric_limits<int64_t>::max();

  constexpr explicit Duration(int64_t picos) : picos_(picos) {}

  int64_t picos_ = 0;
};

// An instant of virtual time. The simulation starts at Time().
class Time {
 public:
  constexpr Time() = default;

  static constexpr Time Never() { return Time() + Duration::Infinite(); }

  constexpr Duration since_start() const { return since_start_; }
  constexpr bool is_never() const { return since_start_.is_infinite(); }

  friend constexpr auto operator<=>(Time, Time) = default;

  friend constexpr Time operator+(Time t, Duration d) {
    t.since_start_ += d;
    return t;
  }
  friend constexpr Time operator-(Time t, Duration d) {
    t.since_start_ -= d;
    return t;
  }
  friend constexpr Duration operator-(Time a, Time b) {
    return a.since_start_ - b.since_start_;
  }
  constexpr Time& operator+=(Duration d) { return *this = *this + d; }

 private:
  Duration since_start_;
};

// A number of clock cycles.
enum class Cycles : int64_t {};

// A clock's rate.
class Frequency {
 public:
  constexpr explicit Frequency(int64_t hertz)
      : hertz_(hertz),
        period_((static_cast<Wide>(1'000'000'000'000) << 32) / hertz) {}

  constexpr int64_t hertz() const { return hertz_; }

  // `carry` holds the fraction of a picosecond left over from earlier calls,
  // which makes the total independent of how a run of cycles was split up.
  constexpr Duration ToDuration(Cycles cycles, uint32_t& carry) const {
    const Wide exact = period_ * static_cast<int64_t>(cycles) + carry;
    carry = static_cast<uint32_t>(exact);
    return exact >> 95 != 0
               ? Duration::Infinite()
               : Duration::Picos(static_cast<int64_t>(exact >> 32));
  }
  constexpr Duration ToDuration(Cycles cycles) const {
    uint32_t half = 1U << 31;
    return ToDuration(cycles, half);
  }

  // The nearest whole number of cycles.
  constexpr Cycles ToCycles(Duration d) const {
    return Cycles{static_cast<int64_t>(
        ((static_cast<Wide>(d.picos()) << 32) + period_ / 2) / period_)};
  }

  friend constexpr bool operator==(Frequency, Frequency) = default;

 private:
  using Wide = __int128;

  int64_t hertz_;
  Wide period_;  // Picoseconds, with 32 fractional bits.
};

}  // namespace rtshim

#endif  // RTSHIM_BASE_TIME_H_
