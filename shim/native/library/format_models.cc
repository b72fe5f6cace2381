// The printf family.

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdarg>
#include <cstring>

#include "shim/native/library/models.h"

namespace rtshim::library {
namespace {

enum FormatTerm {
  kLiteralBytes,
  kLiterals,
  kIntegers,
  kDecimalDigits,
  kOtherDigits,
  kStrings,
  kStringBytes,
  kCharacters,
  kModifiers,
  kPadded,
  kPadding,
  kPercents,
  kSigns,
  kLongPieces,
  kLongBytes,
  kReals,
  kPrecisions,
  kZeroPadding
};

// The variable arguments, from those that were stored or from a va_list.
class Values {
 public:
  Values(const Call& call, size_t first, bool takes_list)
      : call_(call), next_(first), takes_list_(takes_list) {
    if (takes_list) std::memcpy(list_, call.Pointer(first), sizeof(list_));
  }

  int64_t Integer() {
    return takes_list_ ? va_arg(list_, int64_t) : call_.Integer(next_++);
  }
  double Real(bool is_long) {
    if (!takes_list_)
      return next_ < call_.arguments.size() ? call_.Real(next_++) : 1.0 / 3;
    return is_long ? static_cast<double>(va_arg(list_, long double))
                   : va_arg(list_, double);
  }

 private:
  const Call& call_;
  size_t next_;
  bool takes_list_;
  va_list list_{};
};

struct Conversion {
  int width = 0;
  int precision = -1;
  bool is_long = false;
  bool is_long_double = false;
  bool pads_with_zeros = false;
  char letter = 0;
};

int ReadNumber(const char*& at, Values& values) {
  if (*at == '*') return ++at, static_cast<int>(values.Integer());
  unsigned number = 0;
  while (*at >= '0' && *at <= '9') number = (number * 10) + (*at++ - '0');
  return static_cast<int>(number);
}

// Leaves `at` on the letter.
Conversion ReadConversion(const char*& at, Values& values) {
  Conversion conversion;
  for (; *at != 0 && std::strchr("-+ #0'", *at) != nullptr; ++at) {
    conversion.pads_with_zeros |= *at == '0';
  }
  conversion.width = std::abs(ReadNumber(at, values));
  if (*at == '.') conversion.precision = ReadNumber(++at, values);
  for (; *at != 0 && std::strchr("hlLqjzt", *at) != nullptr; ++at) {
    conversion.is_long |= *at != 'h';
    conversion.is_long_double |= *at == 'L';
  }
  conversion.letter = *at;
  return conversion;
}

// Short pieces are copied by a loop of bytes.
void AddPiece(size_t bytes, FormatTerm short_term, Bill bill) {
  if (bytes <= 20) return bill.Add(short_term, bytes);
  bill.Add(kLongPieces);
  bill.Add(kLongBytes, bytes);
}

// These give the length of what is printed.
int AddInteger(const Conversion& conversion, int64_t value, Bill bill) {
  const bool is_signed = conversion.letter == 'd' || conversion.letter == 'i';
  if (!conversion.is_long) {
    value = is_signed ? int64_t{static_cast<int32_t>(value)}
                      : int64_t{static_cast<uint32_t>(value)};
  }
  const bool is_negative = is_signed && value < 0;
  const uint64_t magnitude =
      is_negative ? -static_cast<uint64_t>(value) : value;
  const bool is_decimal = is_signed || conversion.letter == 'u';
  const int bits = conversion.letter == 'o' ? 3 : 4;
  const int digits =
      is_decimal
          ? DecimalDigits(magnitude)
          : static_cast<int>(std::bit_width(magnitude | 1) + bits - 1) / bits;
  bill.Add(kIntegers);
  bill.Add(is_decimal ? kDecimalDigits : kOtherDigits, digits);
  bill.Add(kSigns, is_negative);
  return digits + (is_negative ? 1 : 0);
}

int AddString(const Conversion& conversion, const char* text, Bill bill) {
  const size_t length =
      text == nullptr
          ? 6
          : strnlen(text,
                    conversion.precision < 0 ? INT_MAX : conversion.precision);
  bill.Add(kStrings);
  AddPiece(length, kStringBytes, bill);
  return static_cast<int>(length);
}

// The power of ten of the leading digit.
int DecimalExponent(double magnitude) {
  int exponent = 0;
  for (; magnitude >= 1e16; exponent += 16) magnitude *= 1e-16;
  for (; magnitude < 1; exponent -= 8) magnitude *= 1e8;
  return exponent + DecimalDigits(static_cast<uint64_t>(magnitude)) - 1;
}

// Negative for a letter after which the arguments cannot be told apart.
int AddConversion(Conversion conversion, Values& values, Bill bill) {
  constexpr int64_t kTypicalPointer = int64_t{1} << 40;
  switch (conversion.letter) {
    case 'd':
    case 'i':
    case 'u':
    case 'x':
    case 'X':
    case 'o':
      return AddInteger(conversion, values.Integer(), bill);
    case 'p':
    case 'n':
      values.Integer();
      conversion.is_long = true;
      return AddInteger(conversion, kTypicalPointer, bill);
    case 's':
      return AddString(conversion,
                       reinterpret_cast<const char*>(values.Integer()), bill);
    case 'm':
      return AddString(conversion, "No such file", bill);
    case 'c':
      values.Integer();
      bill.Add(kCharacters);
      return 1;
    case '%':
      bill.Add(kPercents);
      return 1;
    case 'f':
    case 'F':
    case 'e':
    case 'E':
    case 'g':
    case 'G':
    case 'a':
    case 'A':
      bill.Add(kReals);
      return AddFormatReal(values.Real(conversion.is_long_double),
                           conversion.letter, conversion.precision, bill);
    default:
      return -1;
  }
}

}  // namespace

int DecimalDigits(uint64_t value) {
  int digits = 1;
  for (; value >= 10; value /= 10) ++digits;
  return digits;
}

// glibc scales the number by powers of ten, and then takes each digit from a
// multi-word product (below 8) or quotient.
int AddFormatReal(double value, char conversion, int precision, Bill bill) {
  enum {
    kZero,
    kSmall,
    kMedium,
    kBig,
    kSmallDigits,
    kMediumDigits,
    kBigDigits,
    kLeadingZeros,
    kScalings,
    kWords,
    kWordDigits,
    kExponentForm,
    kShortestForm,
    kExactDigits,
    kBytes,
    kNotFinite
  };
  bill = bill.Of(Part::kFormatReal);
  const double magnitude = std::abs(value);
  if (!std::isfinite(value)) return bill.Add(kNotFinite), 3;
  if (precision < 0) precision = 6;
  const char form = static_cast<char>(conversion | ' ');
  const int exponent = value == 0 ? 0 : DecimalExponent(magnitude);
  const auto bits = std::bit_cast<uint64_t>(magnitude);
  const int binary_exponent =
      value == 0 ? 0 : static_cast<int>(bits >> 52) - 1023;
  // Each digit after the point uses up one bit of the fraction.
  const int fraction_bits = std::max(
      52 - std::countr_zero(bits | (uint64_t{1} << 52)) - binary_exponent, 0);
  const int significant = exponent + 1 + fraction_bits;

  int digits =
      form == 'f' ? std::max(exponent + 1 + precision, 0) : precision + 1;
  if (form == 'g') digits = std::min(std::max(precision, 1), significant);
  const bool has_exponent =
      form == 'g' ? exponent < -4 || exponent >= std::max(precision, 1)
                  : form != 'f';
  const int zeros =
      has_exponent ? 0 : std::min(std::max(-exponent, 0), precision + 1);
  const int length =
      digits + zeros + (has_exponent ? 5 : 1) + (value < 0 ? 1 : 0);
  bill.Add(kExponentForm, has_exponent);
  bill.Add(kShortestForm, form == 'g');
  bill.Add(kLeadingZeros, zeros);
  bill.Add(kBytes, length);
  const int worked = std::min(digits, significant);
  bill.Add(kExactDigits, digits - worked);
  if (value == 0) return bill.Add(kZero), length;
  const int range = magnitude < 1 ? 0 : (magnitude < 8 ? 1 : 2);
  const int words = std::abs(binary_exponent) / 64;
  bill.Add(kSmall + range);
  bill.Add(kSmallDigits + range, range == 2 ? digits : worked);
  bill.Add(kScalings, std::popcount(static_cast<unsigned>(std::abs(exponent))));
  bill.Add(kWords, words);
  bill.Add(kWordDigits, words * digits);
  return length;
}

void AddFormat(const Call& call, size_t format, bool takes_list, Bill bill) {
  const char* at = call.Pointer(format);
  if (at == nullptr) return;
  Values values(call, format + 1, takes_list);
  for (;; ++at) {
    const char* start = strchrnul(at, '%');
    bill.Add(kLiterals, start != at);
    AddPiece(start - at, kLiteralBytes, bill);
    if (*start == 0) return;
    at = start + 1;
    // Arguments named by position may be of any type, so none is read.
    if (at[std::strspn(at, "0123456789*")] == '$') {
      return bill.Add(kIntegers,
                      std::count(start, start + std::strlen(start), '%') * 2);
    }
    const Conversion conversion = ReadConversion(at, values);
    bill.Add(kModifiers, at - start - 1);
    bill.Add(kPrecisions, conversion.precision >= 0);
    const int length = AddConversion(conversion, values, bill);
    if (length < 0) return;
    if (conversion.width <= length) continue;
    bill.Add(conversion.pads_with_zeros ? kZeroPadding : kPadded);
    bill.Add(kPadding, conversion.width - length);
  }
}

}  // namespace rtshim::library
