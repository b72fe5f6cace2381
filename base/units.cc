#include "base/units.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <span>

#include "base/status.h"
#include "base/text.h"

namespace rtshim {
namespace {

using Wide = __int128;

struct Unit {
  const char* symbol;
  int64_t size;
  const char* other_spellings;  // Lower case, with spaces between.
};

constexpr auto kTimeUnits = std::to_array<Unit>({
    {"ps", 1, "psec picosecond picoseconds"},
    {"ns", 1'000, "nsec nsecs nanosecond nanoseconds"},
    // The micro sign, and the Greek letter that looks the same.
    {"us", 1'000'000,
     "\u00B5s \u03BCs \u00B5sec \u03BCsec usec usecs microsecond microseconds"},
    {"ms", 1'000'000'000, "msec msecs millisecond milliseconds"},
    {"s", 1'000'000'000'000, "sec secs second seconds"},
    {"min", 60'000'000'000'000, "mins minute minutes"},
    {"h", 3'600'000'000'000'000, "hr hour hours"},
});
constexpr std::span<const Unit> kDecimalTimeUnits(kTimeUnits.data(), 5);
constexpr auto kCycleUnits = std::to_array<Unit>({{"cycles", 1, "cycle cyc"}});
constexpr auto kFrequencyUnits = std::to_array<Unit>({
    {"Hz", 1, "hertz"},
    {"kHz", 1'000, "kilohertz"},
    {"MHz", 1'000'000, "megahertz"},
    {"GHz", 1'000'000'000, "gigahertz"},
});
constexpr auto kByteUnits = std::to_array<Unit>({
    {"B", 1, "byte bytes"},
    {"KiB", 1 << 10, "k kb ki kbyte kbytes"},
    {"MiB", 1 << 20, "m mb mi mbyte mbytes"},
    {"GiB", 1 << 30, "g gb gi gbyte gbytes"},
});

// digits * 10^exponent, in `unit`.
struct Quantity {
  Wide digits = 0;
  int exponent = 0;
  std::string unit;
};

Status Refuse(std::string_view text, const char* reason) {
  return Failure(absl::StrCat(Quoted(text), " ", reason));
}

size_t LeadingDigits(std::string_view text) {
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

// Takes "e-6" off the front of `text`.
int TakeExponent(std::string_view& text) {
  if (text.size() < 2 || text[0] != 'e') return 0;
  const size_t sign = text[1] == '-' || text[1] == '+' ? 1 : 0;
  const size_t length = sign + LeadingDigits(text.substr(1 + sign));
  int exponent = 0;
  if (!absl::SimpleAtoi(std::string(text.substr(1, length)), &exponent)) {
    return 0;
  }
  text.remove_prefix(1 + length);
  return std::clamp(exponent, -1000, 1000);
}

StatusOr<Quantity> ParseQuantity(std::string_view text, const char* complaint) {
  std::string plain = DecodeText(text).value_or("");
  absl::AsciiStrToLower(&plain);
  absl::StripAsciiWhitespace(&plain);
  std::erase(plain, '_');
  std::string_view rest = plain;
  if (rest.starts_with('-')) return Refuse(text, "is negative");
  if (rest.starts_with('+')) rest.remove_prefix(1);

  const std::string_view whole = rest.substr(0, LeadingDigits(rest));
  rest.remove_prefix(whole.size());
  std::string_view fraction;
  if (rest.starts_with('.') || rest.starts_with(',')) {
    fraction = rest.substr(1, LeadingDigits(rest.substr(1)));
    if (rest[0] == ',' && fraction.size() == 3 && whole != "0") {
      return Refuse(text,
                    "is ambiguous: the comma may mark thousands or decimals; "
                    "leave it out or write a point");
    }
    rest.remove_prefix(1 + fraction.size());
  }
  if (whole.empty() && fraction.empty()) return Refuse(text, complaint);

  Quantity quantity;
  quantity.exponent = TakeExponent(rest) - static_cast<int>(fraction.size());
  for (const char digit : std::string(whole) + std::string(fraction)) {
    if (quantity.digits > std::numeric_limits<int64_t>::max()) {
      ++quantity.exponent;  // Beyond any precision that a result can hold.
    } else {
      quantity.digits = quantity.digits * 10 + (digit - '0');
    }
  }
  quantity.unit = rest;
  absl::StripAsciiWhitespace(&quantity.unit);
  return quantity;
}

std::optional<int64_t> FindUnit(std::span<const Unit> units,
                                const std::string& name) {
  for (const Unit& unit : units) {
    if (name == absl::AsciiStrToLower(unit.symbol)) return unit.size;
    for (const auto spelling : absl::StrSplit(unit.other_spellings, ' ')) {
      if (name == spelling) return unit.size;
    }
  }
  return std::nullopt;
}

// The nearest whole number of the smallest unit.
StatusOr<int64_t> Scale(std::string_view text, const Quantity& quantity,
                        int64_t unit) {
  constexpr Wide kLimit = std::numeric_limits<int64_t>::max();
  Wide value = quantity.digits * unit;
  for (int i = 0; i < quantity.exponent && value < kLimit; ++i) value *= 10;
  for (int i = quantity.exponent; i < 0; ++i) {
    value = (value + (i == -1 ? 5 : 0)) / 10;
  }
  if (value >= kLimit) return Refuse(text, "is too large");
  if (value == 0 && quantity.digits != 0) return Refuse(text, "is too small");
  return static_cast<int64_t>(value);
}

StatusOr<Duration> ParseTime(std::string_view text, const Frequency* clock) {
  const char* complaint =
      clock != nullptr
          ? "is not a time; write a number and ns, us, ms, s, min, h or cycles"
          : "is not a time; write a number and ns, us, ms, s, min or h";
  const StatusOr<Quantity> quantity = ParseQuantity(text, complaint);
  if (!quantity.ok()) return quantity.status();
  if (quantity->unit.empty()) {
    if (quantity->digits == 0) return Duration();
    return Refuse(text, "has no unit; add ns, us, ms or s");
  }
  const bool in_cycles =
      clock != nullptr && FindUnit(kCycleUnits, quantity->unit).has_value();
  const std::optional<int64_t> unit =
      in_cycles ? 1 : FindUnit(kTimeUnits, quantity->unit);
  if (!unit) return Refuse(text, complaint);
  const StatusOr<int64_t> count = Scale(text, *quantity, *unit);
  if (!count.ok()) return count.status();
  const Duration duration =
      in_cycles ? clock->ToDuration(Cycles{*count}) : Duration::Picos(*count);
  if (duration.is_infinite()) return Refuse(text, "is too large");
  return duration;
}

const Unit& LargestUnit(std::span<const Unit> units, int64_t value) {
  const Unit* best = units.data();
  for (const Unit& unit : units) {
    if (value >= unit.size) best = &unit;
  }
  return *best;
}

std::string FormatDecimal(std::span<const Unit> units, int64_t value) {
  const Unit& unit = LargestUnit(units, value);
  std::string text = absl::StrCat(value / unit.size);
  if (value % unit.size != 0) {
    // The leading 1 of the unit keeps the fraction's leading zeros.
    std::string fraction = absl::StrCat(unit.size + value % unit.size);
    fraction.front() = '.';
    text.append(fraction, 0, fraction.find_last_not_of('0') + 1);
  }
  return absl::StrCat(text, " ", unit.symbol);
}

}  // namespace

StatusOr<Duration> ParseDuration(std::string_view text) {
  return ParseTime(text, nullptr);
}

StatusOr<Duration> ParseDuration(std::string_view text, Frequency clock) {
  return ParseTime(text, &clock);
}

StatusOr<Frequency> ParseFrequency(std::string_view text) {
  const char* complaint =
      "is not a frequency; write a number and Hz, kHz, MHz or GHz";
  const StatusOr<Quantity> quantity = ParseQuantity(text, complaint);
  if (!quantity.ok()) return quantity.status();
  if (quantity->unit.empty()) {
    return Refuse(text, "has no unit; add Hz, kHz, MHz or GHz");
  }
  const std::optional<int64_t> unit = FindUnit(kFrequencyUnits, quantity->unit);
  if (!unit) return Refuse(text, complaint);
  const StatusOr<int64_t> hertz = Scale(text, *quantity, *unit);
  if (!hertz.ok()) return hertz.status();
  if (*hertz == 0) return Refuse(text, "is too small");
  return Frequency(*hertz);
}

StatusOr<int64_t> ParseByteSize(std::string_view text) {
  const char* complaint =
      "is not a size; write a number and B, KiB, MiB or GiB";
  const StatusOr<Quantity> quantity = ParseQuantity(text, complaint);
  if (!quantity.ok()) return quantity.status();
  const std::optional<int64_t> unit =
      quantity->unit.empty() ? 1 : FindUnit(kByteUnits, quantity->unit);
  if (!unit) return Refuse(text, complaint);
  return Scale(text, *quantity, *unit);
}

std::string FormatDuration(Duration duration) {
  if (duration.is_infinite()) return "never";
  if (duration < Duration()) return "-" + FormatDuration(duration * -1);
  int64_t step = 1;
  while (duration.picos() / step >= 10'000) step *= 10;
  // Whole seconds are never rounded away.
  step = std::min(step, Duration::Seconds(1).picos());
  const Duration half = Duration::Picos(step / 2);
  return FormatDurationExactly(
      Duration::Picos((duration + half).picos() / step * step));
}

std::string FormatDurationExactly(Duration duration) {
  if (duration.is_zero()) return "0 s";
  return FormatDecimal(kDecimalTimeUnits, duration.picos());
}

std::string FormatFrequency(Frequency frequency) {
  return FormatDecimal(kFrequencyUnits, frequency.hertz());
}

std::string FormatByteSize(int64_t bytes) {
  const Unit& unit = LargestUnit(kByteUnits, bytes & -bytes);
  return absl::StrCat(bytes / unit.size, " ", unit.symbol);
}

}  // namespace rtshim
