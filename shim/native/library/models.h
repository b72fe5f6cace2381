// The models of library functions whose cost follows their arguments.
//
// annotate/abi/library_calls.inc says which function each is for, and whether
// it runs before the call or after. A model reads only memory that the function
// itself reads, and changes none. It may run with another thread's TLS, so it
// uses no errno, locale or heap.

#ifndef RTSHIM_SHIM_NATIVE_LIBRARY_MODELS_H_
#define RTSHIM_SHIM_NATIVE_LIBRARY_MODELS_H_

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "shim/native/library/bill.h"

namespace rtshim::library {

// What the models remember from one call of a thread to its next.
struct History {
  // glibc keeps freed blocks of each small size in two lists.
  std::array<uint8_t, 64> cached{};
  std::array<uint32_t, 7> fast{};
  int64_t unsorted = 0;  // Other freed blocks that malloc has yet to file.

  // From before a call, for after it.
  struct {
    uint64_t size = 0;
    uint64_t capacity = 0;
    uint32_t neighbours = 0;
  } noted;

  // The stack at the latest throw, innermost frame first.
  struct Frame {
    uintptr_t stack_pointer;
    bool has_handlers;
  };
  std::array<Frame, 48> frames{};
  size_t frame_count = 0;
};

struct Call {
  // Arguments beyond those that were stored are zero.
  int64_t Integer(size_t index) const {
    return index < arguments.size() ? arguments[index] : 0;
  }
  double Real(size_t index) const {
    return std::bit_cast<double>(Integer(index));
  }
  template <typename T = char>
  const T* Pointer(size_t index) const {
    return reinterpret_cast<const T*>(Integer(index));
  }
  const char* returned() const { return reinterpret_cast<const char*>(result); }

  std::span<const int64_t> arguments;
  int64_t result;
  uintptr_t stack_pointer;  // The caller's.
  History& history;
};

using Model = void(const Call& call, Bill bill);

// memory_models.cc
Model Copy, Move, Fill, CompareMemory, FindInMemory, FindInMemoryBackwards,
    SizedByResult, Span, FindOneOf, Token, CompareStrings,
    CompareStringsWithoutCase, FindInString, SizedByFirstString,
    SizedBySecondString, CopyBoundedString, Concatenate, Duplicate, Sort, Clear,
    SizedByFirstNumber, LongCopy, LongFill;
size_t CommonPrefix(const char* a, const char* b, size_t limit);

// heap_models.cc
Model Allocate, AllocateZeroed, NoteBlock, Reallocate, Release;
// Must be called once. The models look at the heap only if it is glibc's, and
// call `refuse` if its first block does not have the header that they expect.
void FindHeap(void (*refuse)());
void AddAllocation(const void* block, History& history, Bill bill);
// `block` may have been freed already.
void AddRelease(uint64_t bytes, uint32_t neighbours, History& history,
                Bill bill);
uint32_t NeighboursOf(const void* block);

// format_models.cc and parse_models.cc
void AddFormat(const Call& call, size_t format, bool takes_list, Bill bill);
template <size_t kFormat>
void Print(const Call& call, Bill bill) {
  AddFormat(call, kFormat, /*takes_list=*/false, bill.Of(Part::kFormatToFile));
}
template <size_t kFormat>
void PrintToString(const Call& call, Bill bill) {
  AddFormat(call, kFormat, /*takes_list=*/false,
            bill.Of(Part::kFormatToString));
}
template <size_t kFormat>
void PrintList(const Call& call, Bill bill) {
  AddFormat(call, kFormat, /*takes_list=*/true, bill.Of(Part::kFormatToFile));
}
template <size_t kFormat>
void PrintListToString(const Call& call, Bill bill) {
  AddFormat(call, kFormat, /*takes_list=*/true, bill.Of(Part::kFormatToString));
}
// Gives the length of the text.
int AddFormatReal(double value, char conversion, int precision, Bill bill);
int DecimalDigits(uint64_t value);
void AddParseReal(std::string_view text, Bill bill);
Model ScanInput, ScanFile, ScanString, ParseInteger, ParseReal;

// stdio_models.cc
Model PutString, Locked, Transfer, GetLine, CheckedRead, PrintError;

// math_models.cc
Model ByMagnitude, ByRatio, Remainder;

// container_models.cc
Model NextNode, PreviousNode, InsertNode, EraseNode, Hash;

// string_models.cc
Model CreateStorage, NoteString, Append, AppendText, Resize, Erase, Replace,
    Assign, Construct, Destroy, CompareObjects, CompareWithText, FindInObject,
    FindTextInObject, FindLastText, FindLastOf, FindLastNotOf, FindFirstNotOf,
    FindFirstOther, ComparePartWithText, ReplaceWithText, ShiftRest,
    ConstructFromView, CopyRange, InsertCopies, ReplaceWithObject,
    ReplaceWithRange, AssignPart, CopyOut, ComparePartWithObject,
    FindFirstCharacter, FindLastCharacter;
void AddNewString(size_t bytes, Bill bill);
// The first argument is the place for the result.
template <typename Stream>
void CopyContents(const Call& call, Bill bill) {
  AddNewString(call.Pointer<Stream>(1)->view().size(), bill);
}
void NoteObject(const std::string& text, History& history);
void AddGrowth(const std::string& text, History& history, Bill bill);

// stream_models.cc
Model InsertCharacters, InsertText, InsertObject, InsertCharacter,
    InsertInteger, InsertReal, ExtractInteger, ExtractReal, NoteExtracted,
    ExtractObject;

// exception_models.cc
Model Throw, Catch;

}  // namespace rtshim::library

#endif  // RTSHIM_SHIM_NATIVE_LIBRARY_MODELS_H_
