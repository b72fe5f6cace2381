// The scanf and strto families.

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>

#include "shim/native/library/models.h"

namespace rtshim::library {
namespace {

bool IsDigit(char c) { return c >= '0' && c <= '9'; }
bool IsSpace(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

// Removes the characters at the front that fit, and counts them.
size_t Take(std::string_view& text, bool (*fits)(char)) {
  const size_t count = std::ranges::find_if_not(text, fits) - text.begin();
  text.remove_prefix(count);
  return count;
}

bool TakeOneOf(std::string_view& text, std::string_view set) {
  if (text.empty() || set.find(text.front()) == std::string_view::npos)
    return false;
  text.remove_prefix(1);
  return true;
}

// As much of a string as can matter to a number at its start.
std::string_view Front(const char* text) { return {text, strnlen(text, 64)}; }

struct Digits {
  size_t whole = 0;
  size_t fraction = 0;
  bool is_below_one = false;
  bool has_exponent = false;
  size_t exponent = 0;
  bool is_zero = false;
  bool is_scaled_down = false;
};

void AddReal(const Digits& digits, Bill bill) {
  enum {
    kWholeDigits,
    kFraction,
    kFractionDigits,
    kBelowOne,
    kExponent,
    kExponentWords,
    kScalings,
    kSecondWord,
    kLongFraction,
    kZeros,
    kNotZero,
    kScaledDown
  };
  bill = bill.Of(Part::kParseReal);
  if (digits.is_zero) return bill.Add(kZeros, digits.whole);
  bill.Add(kNotZero);
  bill.Add(kScaledDown, digits.is_scaled_down);
  bill.Add(kWholeDigits, digits.whole);
  bill.Add(kFraction, digits.fraction > 0);
  bill.Add(kFractionDigits, digits.fraction);
  bill.Add(kBelowOne, digits.is_below_one && digits.fraction > 0);
  bill.Add(kExponent, digits.has_exponent);
  bill.Add(kExponentWords, digits.exponent / 19);
  bill.Add(kScalings, std::popcount(digits.fraction + digits.exponent));
  bill.Add(kSecondWord, digits.whole + digits.fraction > 19);
  bill.Add(kLongFraction, digits.fraction > 19);
}

// The text is gone, so take the shortest that gives the value.
template <typename Real>
Digits DigitsOf(Real value) {
  constexpr size_t kMost = std::numeric_limits<Real>::max_digits10;
  const double magnitude = std::abs(value);
  if (!(magnitude < 1e15))
    return {.whole = 1, .fraction = 6, .has_exponent = true, .exponent = 20};
  Digits digits;
  digits.whole = DecimalDigits(static_cast<uint64_t>(magnitude));
  digits.is_zero = magnitude == 0;
  digits.is_below_one = magnitude < 1;
  for (double scale = 1; digits.whole + digits.fraction < kMost; scale *= 10) {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is positive.
    const auto whole = static_cast<uint64_t>((magnitude * scale) + 0.5);
    const auto rounded = static_cast<double>(whole);
    if (static_cast<Real>(rounded / scale) == static_cast<Real>(magnitude))
      break;
    ++digits.fraction;
  }
  return digits;
}

enum ScanTerm {
  kIntegers,
  kIntegerDigits,
  kReals,
  kRealDigits,
  kStrings,
  kStringBytes,
  kCharacters,
  kSets,
  kLiterals,
  kSpaces,
  kModifiers,
  kSkipped,
  kHexadecimal
};

// `size` is the conversion's length modifier, `value` where it has stored.
void AddScanned(char letter, std::string_view size, const void* value,
                Bill bill) {
  if (std::strchr("diuxXo", letter) != nullptr) {
    int64_t number = *static_cast<const uint8_t*>(value);
    if (size == "h") number = *static_cast<const int16_t*>(value);
    if (size.empty()) number = *static_cast<const int32_t*>(value);
    if (!size.empty() && size[0] != 'h')
      number = *static_cast<const int64_t*>(value);
    bill.Add(kIntegers);
    bill.Add(kHexadecimal, (letter | ' ') == 'x');
    bill.Add(
        kIntegerDigits,
        DecimalDigits(number < 0 ? -static_cast<uint64_t>(number) : number));
  } else if (std::strchr("feEgGa", letter) != nullptr) {
    Digits digits = {.whole = 2, .fraction = 4};
    if (size.empty()) digits = DigitsOf(*static_cast<const float*>(value));
    if (size == "l") digits = DigitsOf(*static_cast<const double*>(value));
    bill.Add(kReals);
    bill.Add(kRealDigits, digits.whole + digits.fraction);
    AddReal(digits, bill);
  } else if ((letter == 's' || letter == '[') && size.empty()) {
    bill.Add(letter == 's' ? kStrings : kSets);
    bill.Add(kStringBytes, std::strlen(static_cast<const char*>(value)));
  } else {
    bill.Add(kCharacters);
  }
}

void AddScan(const Call& call, size_t format, Bill bill) {
  bill = bill.Of(Part::kScan);
  if (call.Integer(format) == 0) return;
  std::string_view text = call.Pointer(format);
  size_t next = format + 1;
  for (int64_t stored = 0; !text.empty();) {
    if (Take(text, IsSpace) > 0) {
      bill.Add(kSpaces);
      continue;
    }
    if (!TakeOneOf(text, "%") || text.starts_with('%')) {
      text.remove_prefix(1);
      bill.Add(kLiterals);
      continue;
    }
    const bool is_skipped = TakeOneOf(text, "*");
    const size_t width = Take(text, IsDigit);
    const std::string_view size =
        text.substr(0, text.find_first_not_of("hlLqjztm"));
    text.remove_prefix(size.size());
    bill.Add(kModifiers, width + size.size());
    if (text.empty() || text.front() == '$') return;
    const char letter = text.front();
    const size_t end =
        letter == '[' ? text.find(']', text.starts_with("[^") ? 3 : 2) : 0;
    text.remove_prefix(std::min(end, text.size() - 1) + 1);
    if (is_skipped) {
      bill.Add(kSkipped);
    } else if (const char* value = call.Pointer(next++); letter != 'n') {
      if (++stored > call.result) return;
      if (value == nullptr) bill.Add(kSkipped);
      if (value != nullptr) AddScanned(letter, size, value, bill);
    }
  }
}

}  // namespace

void AddParseReal(std::string_view text, Bill bill) {
  Take(text, IsSpace);
  TakeOneOf(text, "+-");
  Digits digits;
  digits.is_below_one = text.starts_with("0.") || text.starts_with('.');
  const size_t significant = text.find_first_not_of("0.");
  digits.is_zero =
      significant == std::string_view::npos || !IsDigit(text[significant]);
  digits.whole = Take(text, IsDigit);
  if (TakeOneOf(text, ".")) {
    const std::string_view fraction =
        text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(fraction.size());
    digits.fraction = fraction.find_last_not_of('0') + 1;
    digits.whole +=
        fraction.size() - digits.fraction;  // Zeros are only skipped.
  }
  digits.has_exponent = TakeOneOf(text, "eE");
  if (digits.has_exponent) {
    digits.is_scaled_down = text.starts_with('-');
    TakeOneOf(text, "+-");
    std::from_chars(text.data(), text.data() + text.size(), digits.exponent);
    digits.exponent = std::min<size_t>(digits.exponent, 330);
  }
  AddReal(digits, bill);
}

void ScanInput(const Call& call, Bill bill) { AddScan(call, 0, bill); }

void ScanFile(const Call& call, Bill bill) { AddScan(call, 1, bill); }

void ScanString(const Call& call, Bill bill) {
  bill.Of(Part::kLength).AddSize(std::strlen(call.Pointer(0)));
  AddScan(call, 1, bill);
}

void ParseInteger(const Call& call, Bill bill) {
  enum { kLeadingSpaces = 1, kDigits, kLetters, kPrefix };
  std::string_view text = Front(call.Pointer(0));
  bill.Add(kLeadingSpaces, Take(text, IsSpace));
  TakeOneOf(text, "+-");
  const bool has_prefix = text.starts_with("0x") || text.starts_with("0X");
  if (has_prefix) text.remove_prefix(2);
  bill.Add(kPrefix, has_prefix);
  const bool has_letters = has_prefix || call.Integer(2) > 10;
  for (const char c : text) {
    if (!IsDigit(c) && !(has_letters && (c | ' ') >= 'a' && (c | ' ') <= 'f'))
      break;
    bill.Add(IsDigit(c) ? kDigits : kLetters);
  }
}

void ParseReal(const Call& call, Bill bill) {
  AddParseReal(Front(call.Pointer(0)), bill);
}

}  // namespace rtshim::library
