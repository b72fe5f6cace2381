// The members of std::string that live in libstdc++.

#include <algorithm>
#include <cstring>
#include <string>

#include "shim/native/library/models.h"

namespace rtshim::library {
namespace {

constexpr size_t kInPlace = 15;

enum { kGrown = 1, kOneByte, kBytes, kShifted };

const std::string& Object(const Call& call) {
  return *call.Pointer<std::string>(0);
}

void AddCopy(size_t bytes, Bill bill) {
  if (bytes == 0) return;
  bill.Add(bytes == 1 ? kOneByte : kBytes);
  if (bytes > 1) bill.Of(Part::kCopy).AddSize(bytes);
}

// How far a search from the position in its last argument went.
size_t Searched(const Call& call) {
  const size_t end = std::min<size_t>(call.result, Object(call).size());
  return end - std::min<size_t>(call.Integer(2), end);
}

// The text to look for. Its length, if given, follows the position.
std::string_view Wanted(const Call& call) {
  if (call.arguments.size() < 4) return call.Pointer(1);
  return {call.Pointer(1), static_cast<size_t>(call.Integer(3))};
}

// For a search from the position in its third argument, which ends at `found`.
void AddStepsBack(const Call& call, size_t found, Bill bill) {
  const size_t start = std::min<size_t>(call.Integer(2), Object(call).size());
  bill.Add(1, found == std::string::npos ? start : start - found);
}

void AddStepsForward(const Call& call, size_t found, Bill bill) {
  const size_t end = std::min(found, Object(call).size());
  bill.Add(1, end - std::min<size_t>(call.Integer(2), end));
}

std::string_view View(const Call& call) { return Object(call); }

char Character(const Call& call) { return static_cast<char>(call.Integer(1)); }

const std::string& Other(const Call& call, size_t index) {
  return *call.Pointer<std::string>(index);
}

// Of the `most` bytes from `start`, those that the text has.
size_t Available(const std::string& text, size_t start,
                 size_t most = SIZE_MAX) {
  return std::min(most, text.size() - std::min(start, text.size()));
}

// New text for as many bytes as the third argument says, from the second on.
void AddReplacement(const Call& call, size_t length, Bill bill) {
  const size_t rest = Available(Object(call), call.Integer(1));
  bill.Of(Part::kCopy).AddSize(length);
  bill.Of(Part::kMove).AddSize(rest - std::min<size_t>(call.Integer(2), rest));
}

}  // namespace

void NoteObject(const std::string& text, History& history) {
  history.noted = {.size = text.size(), .capacity = text.capacity()};
}

void AddGrowth(const std::string& text, History& history, Bill bill) {
  const auto old = history.noted;
  if (text.capacity() == old.capacity || text.capacity() <= kInPlace) return;
  bill.Add(kGrown);
  AddAllocation(text.data(), history, bill);
  bill.Of(Part::kCopy).AddSize(old.size);
  if (old.capacity > kInPlace) AddRelease(old.capacity + 1, 0, history, bill);
}

void CreateStorage(const Call& call, Bill bill) { Allocate(call, bill); }

void NoteString(const Call& call, Bill /*bill*/) {
  NoteObject(Object(call), call.history);
}

void Append(const Call& call, Bill bill) {
  const size_t size = Object(call).size();
  AddCopy(size - std::min<size_t>(call.history.noted.size, size), bill);
  AddGrowth(Object(call), call.history, bill);
}

void AppendText(const Call& call, Bill bill) {
  bill.Of(Part::kLength).AddSize(Object(call).size() - call.history.noted.size);
  Append(call, bill);
}

void Resize(const Call& call, Bill bill) {
  const size_t size = Object(call).size();
  if (size > call.history.noted.size) {
    bill.Add(kBytes);
    bill.Of(Part::kFill).AddSize(size - call.history.noted.size);
  }
  AddGrowth(Object(call), call.history, bill);
}

void Erase(const Call& call, Bill bill) {
  const size_t size = Object(call).size();
  const size_t tail = size - std::min<size_t>(call.Integer(1), size);
  bill.Add(kShifted, tail > 0);
  if (tail > 0) bill.Of(Part::kMove).AddSize(tail);
}

void Replace(const Call& call, Bill bill) {
  const size_t old_size = call.history.noted.size;
  const size_t start = call.Integer(1);
  const size_t removed = std::min<size_t>(call.Integer(2), old_size - start);
  const size_t added = Object(call).size() + removed - old_size;
  AddCopy(added, bill);
  if (const size_t tail = old_size - start - removed;
      tail > 0 && added != removed) {
    bill.Add(kShifted);
    bill.Of(Part::kMove).AddSize(tail);
  }
  AddGrowth(Object(call), call.history, bill);
}

void Assign(const Call& call, Bill bill) {
  AddCopy(Object(call).size(), bill);
  AddGrowth(Object(call), call.history, bill);
}

void Construct(const Call& call, Bill bill) {
  call.history.noted = {.capacity = kInPlace};
  Assign(call, bill);
}

void Destroy(const Call& call, Bill bill) {
  const std::string& text = Object(call);
  if (text.capacity() <= kInPlace) return;
  bill.Add(kGrown);
  AddRelease(text.capacity() + 1, NeighboursOf(text.data()), call.history,
             bill);
}

void CompareObjects(const Call& call, Bill bill) {
  const std::string& other = *call.Pointer<std::string>(1);
  bill.Of(Part::kCompare).AddSize(std::min(Object(call).size(), other.size()));
}

void CompareWithText(const Call& call, Bill bill) {
  const size_t length = std::strlen(call.Pointer(1));
  bill.Of(Part::kLength).AddSize(length);
  bill.Of(Part::kCompare).AddSize(std::min(Object(call).size(), length));
}

void FindInObject(const Call& call, Bill bill) {
  bill.AddSize(Searched(call));
  bill.Add(Bill::kAfterSize, Searched(call));
}

// Each place that starts with the right character is compared in full.
void FindTextInObject(const Call& call, Bill bill) {
  enum { kAttempts = 1, kSkippedBytes };
  const size_t length = Searched(call);
  const char* start = Object(call).data() +
                      std::min<size_t>(call.Integer(2), Object(call).size());
  bill.Add(kSkippedBytes, length);
  if (call.arguments.size() < 4) return bill.Add(kAttempts, length / 26);
  if (call.Integer(3) > 0)
    bill.Add(kAttempts, std::count(start, start + length, *call.Pointer(1)));
}

void FindLastText(const Call& call, Bill bill) {
  AddStepsBack(call, View(call).rfind(Wanted(call), call.Integer(2)), bill);
}

void FindLastOf(const Call& call, Bill bill) {
  AddStepsBack(call, View(call).find_last_of(Wanted(call), call.Integer(2)),
               bill);
}

void FindLastNotOf(const Call& call, Bill bill) {
  AddStepsBack(call, View(call).find_last_not_of(Wanted(call), call.Integer(2)),
               bill);
}

void FindFirstNotOf(const Call& call, Bill bill) {
  AddStepsForward(
      call, View(call).find_first_not_of(Wanted(call), call.Integer(2)), bill);
}

void FindFirstOther(const Call& call, Bill bill) {
  AddStepsForward(
      call, View(call).find_first_not_of(Character(call), call.Integer(2)),
      bill);
}

void ComparePartWithText(const Call& call, Bill bill) {
  const size_t length = std::strlen(call.Pointer(3));
  bill.Of(Part::kLength).AddSize(length);
  bill.Of(Part::kCompare).AddSize(std::min<size_t>(call.Integer(2), length));
}

void ReplaceWithText(const Call& call, Bill bill) {
  const size_t length = std::strlen(call.Pointer(3));
  bill.Of(Part::kLength).AddSize(length);
  AddReplacement(call, length, bill);
}

void ReplaceWithObject(const Call& call, Bill bill) {
  AddReplacement(call, Other(call, 3).size(), bill);
}

void ReplaceWithRange(const Call& call, Bill bill) {
  bill.Of(Part::kCopy).AddSize(call.Integer(4) - call.Integer(3));
  bill.Of(Part::kMove).AddSize(View(call).end() - call.Pointer(2));
}

void InsertCopies(const Call& call, Bill bill) {
  bill.Of(Part::kFill).AddSize(call.Integer(2));
  bill.Of(Part::kMove).AddSize(Available(Object(call), call.Integer(1)));
}

void AssignPart(const Call& call, Bill bill) {
  bill.Of(Part::kCopy)
      .AddSize(Available(Other(call, 1), call.Integer(2), call.Integer(3)));
}

void CopyOut(const Call& call, Bill bill) {
  bill.Of(Part::kCopy)
      .AddSize(Available(Object(call), call.Integer(3), call.Integer(2)));
}

void ComparePartWithObject(const Call& call, Bill bill) {
  bill.Of(Part::kCompare)
      .AddSize(Available(Other(call, 3), 0, call.Integer(2)));
}

void FindFirstCharacter(const Call& call, Bill bill) {
  AddStepsForward(call, View(call).find(Character(call), call.Integer(2)),
                  bill);
}

void FindLastCharacter(const Call& call, Bill bill) {
  AddStepsBack(call, View(call).rfind(Character(call), call.Integer(2)), bill);
}

void ShiftRest(const Call& call, Bill bill) {
  bill.Of(Part::kMove).AddSize(View(call).end() - call.Pointer(1));
}

void AddNewString(size_t bytes, Bill bill) {
  bill.Add(kGrown, bytes > kInPlace);
  bill.Of(Part::kCopy).AddSize(bytes);
}

// A view is passed as its length and then its address.
void ConstructFromView(const Call& call, Bill bill) {
  AddNewString(call.Integer(1), bill);
}

void CopyRange(const Call& call, Bill bill) {
  bill.Of(Part::kCopy).AddSize(call.Integer(2) - call.Integer(1));
}

}  // namespace rtshim::library
