// Exceptions, whose cost is mostly that of unwinding.
//
// A throw does not know where it will be caught. So it notes the stack, and the
// catch pays for the frames that lay between the two.

#include <unwind.h>

#include <algorithm>
#include <utility>

#include "shim/native/library/models.h"

namespace rtshim::library {
namespace {

_Unwind_Reason_Code NoteFrame(_Unwind_Context* context, void* argument) {
  History& history = *static_cast<History*>(argument);
  history.frames[history.frame_count++] = {
      _Unwind_GetCFA(context),
      _Unwind_GetLanguageSpecificData(context) != nullptr};
  return history.frame_count < history.frames.size() ? _URC_NO_REASON
                                                     : _URC_END_OF_STACK;
}

}  // namespace

void Throw(const Call& call, Bill /*bill*/) {
  History& history = call.history;
  history.frame_count = 0;
  _Unwind_Backtrace(NoteFrame, &history);
  const auto* end = std::remove_if(
      history.frames.begin(), history.frames.begin() + history.frame_count,
      [&](const History::Frame& frame) {
        return frame.stack_pointer < call.stack_pointer;
      });
  history.frame_count = end - history.frames.begin();
}

void Catch(const Call& call, Bill bill) {
  enum { kFrames, kFramesWithHandlers, kThrownInLibrary };
  constexpr size_t kMany = 32;
  bill = bill.Of(Part::kUnwind);
  const std::span frames(call.history.frames.data(),
                         std::exchange(call.history.frame_count, 0));
  if (frames.empty()) return bill.Add(kThrownInLibrary);
  // A deeper stack than was noted is taken to go on as it began.
  double scale = 1;
  const uintptr_t first = frames.front().stack_pointer;
  if (frames.size() > kMany &&
      call.stack_pointer > frames.back().stack_pointer) {
    scale = static_cast<double>(call.stack_pointer - first) /
            static_cast<double>(frames.back().stack_pointer - first);
  }
  for (const History::Frame& frame : frames) {
    if (frame.stack_pointer > call.stack_pointer) break;
    bill.Add(kFrames, scale);
    bill.Add(kFramesWithHandlers, frame.has_handlers ? scale : 0);
  }
}

}  // namespace rtshim::library
