// <string.h> and qsort.

#include <algorithm>
#include <cstring>

#include "shim/native/library/models.h"

extern "C" void* __libc_stack_end;

namespace rtshim::library {
namespace {

constexpr int64_t kLongestShortText = 256;

// The strings of argv and environ lie wherever the environment's size puts
// them, and that must not change a run.
uintptr_t Alignment(const char* text) {
  const auto address = reinterpret_cast<uintptr_t>(text);
  return address > reinterpret_cast<uintptr_t>(__libc_stack_end) ? 1
                                                                 : address & 7;
}

size_t Limit(const Call& call) {
  return call.arguments.size() > 2 ? call.Integer(2) : SIZE_MAX;
}

// For routines that take a word or a vector at a time, from the first byte.
void AddSearch(size_t bytes, Bill bill) {
  enum { kShortBytes = Bill::kAfterSize };
  bill.AddSize(bytes);
  if (bytes <= 32) bill.Add(kShortBytes, bytes);
}

// A set of several characters, the second argument, is first made into a table.
void AddSpan(size_t bytes, const Call& call, Bill bill) {
  enum { kOneCharacter = 1, kTable, kSetBytes, kBytes };
  const size_t set = std::strlen(call.Pointer(1));
  if (set <= 1) {
    bill.Add(kOneCharacter);
    return bill.Of(Part::kLength).AddSize(bytes);
  }
  bill.Add(kTable);
  bill.Add(kSetBytes, set);
  bill.Add(kBytes, bytes);
}

}  // namespace

size_t CommonPrefix(const char* a, const char* b, size_t limit) {
  constexpr size_t kStride = 256;
  size_t length = 0;
  while (limit - length >= kStride &&
         std::memcmp(a + length, b + length, kStride) == 0) {
    length += kStride;
  }
  while (length < limit && a[length] == b[length]) ++length;
  return length;
}

void Copy(const Call& call, Bill bill) {
  bill.Of(Part::kCopy).AddSize(call.Integer(2));
}

void Move(const Call& call, Bill bill) {
  bill.Of(Part::kMove).AddSize(call.Integer(2));
}

void Fill(const Call& call, Bill bill) {
  enum { kLongRun = 1, kLongRunBytes };
  const int64_t bytes = call.Integer(2);
  // Zeros are written a cache line at a time.
  if (call.Integer(1) == 0 || bytes <= 256) {
    bill.Of(Part::kFill).AddSize(bytes);
  } else {
    bill.Add(kLongRun);
    bill.Add(kLongRunBytes, bytes);
  }
}

void Clear(const Call& call, Bill bill) {
  bill.Of(Part::kFill).AddSize(call.Integer(1));
}

void LongCopy(const Call& call, Bill bill) {
  if (call.Integer(2) > kLongestShortText) Copy(call, bill);
}

void LongFill(const Call& call, Bill bill) {
  if (call.Integer(1) > kLongestShortText) Clear(call, bill);
}

void SizedByFirstNumber(const Call& call, Bill bill) {
  bill.Add(1, call.Integer(0));
}

void CompareMemory(const Call& call, Bill bill) {
  const size_t size = call.Integer(2);
  // A short comparison reads all before it looks.
  bill.Of(Part::kCompare)
      .AddSize(
          size <= 16
              ? size
              : std::max<size_t>(
                    CommonPrefix(call.Pointer(0), call.Pointer(1), size), 16));
}

void FindInMemory(const Call& call, Bill bill) {
  AddSearch(
      call.result == 0 ? call.Integer(2) : call.returned() - call.Pointer(0),
      bill);
}

void FindInMemoryBackwards(const Call& call, Bill bill) {
  AddSearch(call.Integer(2) -
                (call.result == 0 ? 0 : call.returned() - call.Pointer(0)),
            bill);
}

void SizedByResult(const Call& call, Bill bill) {
  AddSearch(std::max<int64_t>(call.result, 0), bill);
}

void Span(const Call& call, Bill bill) { AddSpan(call.result, call, bill); }

void FindOneOf(const Call& call, Bill bill) {
  AddSpan(call.result == 0 ? std::strlen(call.Pointer(0))
                           : call.returned() - call.Pointer(0),
          call, bill);
}

void Token(const Call& call, Bill bill) {
  if (call.result != 0) AddSpan(std::strlen(call.returned()), call, bill);
}

void SizedByFirstString(const Call& call, Bill bill) {
  AddSearch(std::strlen(call.Pointer(0)), bill);
}

void SizedBySecondString(const Call& call, Bill bill) {
  AddSearch(std::strlen(call.Pointer(1)), bill);
}

void CompareStrings(const Call& call, Bill bill) {
  enum {
    kWords = 1,
    kOffset,
    kSkewed,
    kSkewedBytes,
    kSkewedTail,
    kSkewedWords,
    kBytes,
    kAligned
  };
  const char* a = call.Pointer(0);
  const char* b = call.Pointer(1);
  const size_t limit = Limit(call);
  size_t length = 0;
  while (length < limit && a[length] == b[length] && a[length] != 0) ++length;
  const uintptr_t offset = Alignment(a);
  if (offset == Alignment(b)) {
    bill.Add(offset == 0 ? kAligned : kOffset);
    bill.Add(kWords, (length + offset) / 8);
    return;
  }
  // Byte by byte, up to a word's boundary.
  const size_t head = -offset & 7;
  bill.Add(kSkewed);
  bill.Add(kSkewedBytes, std::min(length + 1, head));
  bill.Add(kBytes, limit < 16 ? length : 0);
  if (length < head) return;
  bill.Add(kSkewedTail);
  bill.Add(kSkewedWords, (length - head) / 8);
}

void CompareStringsWithoutCase(const Call& call, Bill bill) {
  const char* a = call.Pointer(0);
  const char* b = call.Pointer(1);
  const size_t limit = Limit(call);
  size_t length = 0;
  while (length < limit && a[length] != 0 && b[length] != 0 &&
         (a[length] | ' ') == (b[length] | ' ')) {
    ++length;
  }
  AddSearch(length, bill);
}

void FindInString(const Call& call, Bill bill) {
  AddSearch(call.result == 0 ? std::strlen(call.Pointer(0))
                             : call.returned() - call.Pointer(0),
            bill);
}

void CopyBoundedString(const Call& call, Bill bill) {
  enum { kPadded = Bill::kAfterSize + 1 };
  const size_t length = strnlen(call.Pointer(1), call.Integer(2));
  AddSearch(length, bill);
  if (length == static_cast<size_t>(call.Integer(2))) return;
  bill.Add(kPadded);
  bill.Of(Part::kFill).AddSize(call.Integer(2) - length);
}

void Concatenate(const Call& call, Bill bill) {
  AddSearch(std::strlen(call.Pointer(0)), bill.Of(Part::kLength));
  AddSearch(strnlen(call.Pointer(1), Limit(call)), bill);
}

void Duplicate(const Call& call, Bill bill) {
  if (call.result == 0) return;
  AddSearch(std::strlen(call.returned()), bill);
  AddAllocation(call.returned(), call.history, bill);
}

// A merge sort, with one inner loop for each kind of element. The comparisons
// themselves are the program's own code.
void Sort(const Call& call, Bill bill) {
  enum Kind { kFourBytes, kEightBytes, kWords, kBytes, kIndirect, kKinds };
  enum {
    kElements = 1,
    kSteps = kElements + kKinds,
    kStepBytes = kSteps + kKinds,
    kElementBytes,
    kBuffer
  };
  const int64_t count = call.Integer(1);
  const int64_t size = call.Integer(2);
  if (count < 2) return;
  Kind kind = size % 8 == 0 ? kWords : kBytes;
  if (size == 4) kind = kFourBytes;
  if (size == 8) kind = kEightBytes;
  if (size > 32) kind = kIndirect;
  const int levels = std::bit_width(static_cast<uint64_t>(count - 1));
  const int64_t steps = (count * levels) - (int64_t{1} << levels) + 1;
  bill.Add(+kElements + kind, count - 1);
  bill.Add(+kSteps + kind, steps);
  if (kind == kWords) bill.Add(kStepBytes, steps * size);
  if (kind == kIndirect) bill.Add(kElementBytes, count * size);
  bill.Add(kBuffer, count * size >= 1024);
}

}  // namespace rtshim::library
