// Quantities as people type them, and as they like to read them.
//
// Letter case and the space before a unit do not matter. Numbers are read
// exactly, without floating point, and never through the locale. What has two
// readings, such as a time without a unit or "1,500 us", is refused.

#ifndef RTSHIM_BASE_UNITS_H_
#define RTSHIM_BASE_UNITS_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "base/status.h"
#include "base/time.h"

namespace rtshim {

// "10us", "10 µs", "1.5 ms", "2e3 ns", "1 min", "0".
StatusOr<Duration> ParseDuration(std::string_view text);
// Also takes "2650 cycles".
StatusOr<Duration> ParseDuration(std::string_view text, Frequency clock);
// "1.2GHz", "1200 mhz".
StatusOr<Frequency> ParseFrequency(std::string_view text);
// "64", "32K", "32 KiB", "32 kB". Every prefix is a power of 1024.
StatusOr<int64_t> ParseByteSize(std::string_view text);

// Four significant digits, for people: "1.235 ms".
std::string FormatDuration(Duration duration);

// These lose nothing: the matching parser gives the same value back.
std::string FormatDurationExactly(Duration duration);
std::string FormatFrequency(Frequency frequency);
std::string FormatByteSize(int64_t bytes);

}  // namespace rtshim

#endif  // RTSHIM_BASE_UNITS_H_
