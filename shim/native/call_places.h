// Tells the places in the program from which a call is made.
//
// The return address alone would not do, since all readings of a clock may go
// through one wrapper. So a place is a hash of the innermost few. Unwinding
// takes microseconds, so it is done once for each frame, and the frame's size
// is kept.

#ifndef RTSHIM_SHIM_NATIVE_CALL_PLACES_H_
#define RTSHIM_SHIM_NATIVE_CALL_PLACES_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <unordered_map>

namespace rtshim {

// A function that is waiting for a call to return.
struct Frame {
  friend bool operator==(const Frame&, const Frame&) = default;

  uintptr_t address = 0;  // Where it goes on.
  uintptr_t stack_pointer = 0;
};

class CallPlaces {
 public:
  // `frame` must be on the caller's own stack.
  uint64_t PlaceOf(Frame frame);

 private:
  struct Hash {
    size_t operator()(const Frame& frame) const {
      return frame.address * 31 + frame.stack_pointer;
    }
  };
  struct Entry {
    Frame frame;
    uintptr_t outer = 0;
  };

  // The stack pointer of the frame outside `frame`, or 0 if that cannot be
  // told.
  uintptr_t OuterOf(Frame frame);

  std::array<Entry, 256> recent_{};
  std::unordered_map<Frame, uintptr_t, Hash> outer_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_CALL_PLACES_H_
