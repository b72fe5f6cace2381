// Where the records of annotated code wait until the caches have seen them.
//
// All threads write into one buffer, which stays in the host's own cache. A
// thread's records move out of it only if another stretch begins while some of
// them are still pending.

#ifndef RTSHIM_SHIM_SIMULATION_MEMORY_RECORDING_H_
#define RTSHIM_SHIM_SIMULATION_MEMORY_RECORDING_H_

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "annotate/abi/memory_abi.h"
#include "hal/cache/access_list.h"

namespace rtshim {

static_assert(sizeof(Access) == sizeof(abi::Record) &&
              offsetof(Access, site) == offsetof(abi::Record, word));

struct Recording {
  AccessList list;
  std::vector<Access> storage;  // Of `list`, once it has left the buffer.
};

class RecordBuffer {
 public:
  // Code writes without a test, so `memory` must be longer than any stretch.
  explicit RecordBuffer(void* memory) : begin_(static_cast<Access*>(memory)) {}

  // Returns where the next stretch writes.
  abi::Record* Clear() {
    Vacate();
    return reinterpret_cast<abi::Record*>(begin_);
  }

  // Makes all before `end` the pending accesses of `recording`.
  void Lend(Recording& recording, const abi::Record* end) {
    recording.list.pending = {begin_, reinterpret_cast<const Access*>(end)};
    borrower_ = &recording;
  }

  void Vacate() {
    Recording* const recording = std::exchange(borrower_, nullptr);
    if (recording == nullptr || recording->list.empty()) return;
    std::span<const Access>& pending = recording->list.pending;
    if (!spares_.empty()) {
      recording->storage = std::move(spares_.back());
      spares_.pop_back();
    }
    recording->storage.assign(pending.begin(), pending.end());
    pending = recording->storage;
  }

  // Nothing of `recording` is pending any more.
  void Recycle(Recording& recording) {
    if (recording.storage.capacity() == 0) return;
    spares_.push_back(std::exchange(recording.storage, {}));
  }

 private:
  Access* const begin_;
  Recording* borrower_ = nullptr;
  std::vector<std::vector<Access>> spares_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_MEMORY_RECORDING_H_
