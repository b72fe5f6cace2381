#include "shim/native/call_places.h"

#include <unwind.h>

#include <bit>
#include <cstddef>
#include <cstdint>

namespace rtshim {
namespace {

constexpr int kDepth = 5;
constexpr size_t kMostFrames = 1 << 16;
constexpr uint64_t kMultiplier = 0x9e37'79b9'7f4a'7c15;

uintptr_t ReturnAddressBelow(uintptr_t stack_pointer) {
  return reinterpret_cast<const uintptr_t*>(stack_pointer)[-1];
}

struct Search {
  Frame frame;
  bool is_found = false;
  uintptr_t outer = 0;
};

_Unwind_Reason_Code Visit(_Unwind_Context* context, void* argument) {
  Search& search = *static_cast<Search*>(argument);
  int was_interrupted = 0;
  const Frame frame{_Unwind_GetIPInfo(context, &was_interrupted),
                    _Unwind_GetCFA(context)};
  if (!search.is_found) {
    search.is_found = frame == search.frame;
    return _URC_NO_REASON;
  }
  if (was_interrupted == 0 && frame.address != 0 &&
      ReturnAddressBelow(frame.stack_pointer) == frame.address) {
    search.outer = frame.stack_pointer;
  }
  return _URC_END_OF_STACK;
}

}  // namespace

uintptr_t CallPlaces::OuterOf(Frame frame) {
  Entry& entry = recent_[Hash()(frame) * kMultiplier >> 56];
  if (entry.frame == frame) return entry.outer;
  if (outer_.size() == kMostFrames) outer_.clear();
  const auto [known, is_new] = outer_.try_emplace(frame);
  if (is_new) {
    Search search{frame};
    _Unwind_Backtrace(Visit, &search);
    known->second = search.outer;
  }
  entry = {frame, known->second};
  return entry.outer;
}

uint64_t CallPlaces::PlaceOf(Frame frame) {
  uint64_t place = 0;
  for (int depth = 1;; ++depth) {
    place = (std::rotl(place, 29) ^ frame.address) * kMultiplier;
    const uintptr_t outer = depth < kDepth ? OuterOf(frame) : 0;
    if (outer == 0) return place;
    frame = {ReturnAddressBelow(outer), outer};
  }
}

}  // namespace rtshim
