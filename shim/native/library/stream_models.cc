// Insertion into iostreams, and extraction from them.

#include <algorithm>
#include <cstring>
#include <istream>
#include <ostream>

#include "shim/native/library/models.h"

namespace rtshim::library {
namespace {

// A stream that is synchronised with stdio has no buffer, and passes each piece
// on to stdio.
enum StreamTerm {
  kUnbuffered = Bill::kAfterSize,
  kOverflow,
  kOverflowBytes,
  kPadded,
  kPadding,
  kUnbufferedPadding,
  kDigits,
  kOtherDigits,
  kUnbufferedBytes
};

// Opens a stream buffer's protected members.
class Buffer : public std::streambuf {
 public:
  static std::span<const char> Room(const std::streambuf& buffer) {
    return {(buffer.*&Buffer::pptr)(), (buffer.*&Buffer::epptr)()};
  }
  static int64_t Written(const std::streambuf& buffer) {
    return (buffer.*&Buffer::pptr)() - (buffer.*&Buffer::pbase)();
  }
  static std::string_view Unread(const std::streambuf& buffer) {
    return {(buffer.*&Buffer::gptr)(), (buffer.*&Buffer::egptr)()};
  }
};

void AddOutput(const Call& call, int64_t bytes, Bill bill) {
  const std::ostream& stream = *call.Pointer<std::ostream>(0);
  if (stream.rdbuf() == nullptr) return;
  const std::span<const char> room = Buffer::Room(*stream.rdbuf());
  const int64_t padding = std::max<int64_t>(stream.width() - bytes, 0);
  bill.Add(kPadded, padding > 0);
  bill.Add(room.data() == nullptr ? kUnbufferedPadding : kPadding, padding);
  if (room.data() == nullptr) {
    bill.Add(kUnbuffered);
  } else if (bytes + padding > std::ssize(room)) {
    bill.Add(kOverflow);
    bill.Add(kOverflowBytes, Buffer::Written(*stream.rdbuf()));
  }
}

void AddText(const Call& call, int64_t bytes, Bill bill) {
  bill.AddSize(bytes);
  AddOutput(call, bytes, bill);
}

// The next word of input, or a typical one if that is not in a buffer.
std::string_view AddWord(const Call& call, std::string_view typical,
                         Bill bill) {
  const std::streambuf* buffer = call.Pointer<std::istream>(0)->rdbuf();
  if (buffer == nullptr) return {};
  std::string_view text = Buffer::Unread(*buffer).substr(0, 64);
  bill.Add(kUnbuffered, text.data() == nullptr);
  if (text.data() == nullptr) text = typical;
  const size_t spaces =
      std::min(text.find_first_not_of(" \t\r\n"), text.size());
  text.remove_prefix(spaces);
  text = text.substr(0, text.find_first_not_of("0123456789+-.eE"));
  bill.Add(kPadding, spaces);
  bill.Add(kDigits, text.size());
  bill.Add(kOverflow, text.empty());
  return text;
}

}  // namespace

void InsertCharacters(const Call& call, Bill bill) {
  AddText(call, call.Integer(2), bill);
}

void InsertText(const Call& call, Bill bill) {
  if (call.Integer(1) != 0)
    AddText(call, static_cast<int64_t>(std::strlen(call.Pointer(1))), bill);
}

void InsertObject(const Call& call, Bill bill) {
  AddText(call, std::ssize(*call.Pointer<std::string>(1)), bill);
}

void InsertCharacter(const Call& call, Bill bill) { AddOutput(call, 1, bill); }

void InsertInteger(const Call& call, Bill bill) {
  const int64_t value = call.Integer(1);
  const bool is_hexadecimal =
      (call.Pointer<std::ostream>(0)->flags() & std::ios::hex) != 0;
  const int digits =
      is_hexadecimal
          ? static_cast<int>(std::bit_width(static_cast<uint64_t>(value) | 1) +
                             3) /
                4
          : DecimalDigits(value < 0 ? -static_cast<uint64_t>(value) : value);
  bill.Add(is_hexadecimal ? kOtherDigits : kDigits, digits);
  AddOutput(call, digits, bill);
}

void InsertReal(const Call& call, Bill bill) {
  const std::ostream& stream = *call.Pointer<std::ostream>(0);
  const auto form = stream.flags() & std::ios::floatfield;
  char conversion = form == std::ios::fixed ? 'f' : 'g';
  if (form == std::ios::scientific) conversion = 'e';
  const int length = AddFormatReal(call.Real(1), conversion,
                                   static_cast<int>(stream.precision()), bill);
  bill.Add(kDigits, length);
  AddOutput(call, length, bill);
}

void ExtractInteger(const Call& call, Bill bill) {
  AddWord(call, " 1234", bill);
}

void ExtractReal(const Call& call, Bill bill) {
  AddParseReal(AddWord(call, " 12.345", bill), bill);
}

void NoteExtracted(const Call& call, Bill /*bill*/) {
  NoteObject(*call.Pointer<std::string>(1), call.history);
}

void ExtractObject(const Call& call, Bill bill) {
  const std::string& text = *call.Pointer<std::string>(1);
  const std::streambuf* buffer = call.Pointer<std::istream>(0)->rdbuf();
  const bool is_buffered =
      buffer == nullptr || Buffer::Unread(*buffer).data() != nullptr;
  bill.Add(kUnbuffered, !is_buffered);
  bill.Add(is_buffered ? kDigits : kUnbufferedBytes,
           std::min<size_t>(text.size(), is_buffered ? 32 : SIZE_MAX));
  bill.Add(kOtherDigits, text.size());
  AddGrowth(text, call.history, bill);
}

}  // namespace rtshim::library
