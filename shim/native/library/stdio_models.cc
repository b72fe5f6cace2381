// Unformatted input and output. Buffers are filled and emptied at a cost for
// each byte.

#include <sys/single_threaded.h>

#include <cstring>

#include "shim/native/library/models.h"

namespace rtshim::library {
namespace {

enum { kLocked = Bill::kAfterSize };

void AddTransfer(size_t bytes, Bill bill) {
  bill.AddSize(bytes);
  bill.Add(kLocked, __libc_single_threaded == 0);
}

}  // namespace

void PutString(const Call& call, Bill bill) {
  AddTransfer(std::strlen(call.Pointer(0)), bill);
}

void Locked(const Call& /*call*/, Bill bill) {
  bill.Add(kLocked, __libc_single_threaded == 0);
}

void Transfer(const Call& call, Bill bill) {
  enum { kDirect = kLocked + 1 };
  constexpr int64_t kBuffer = 4096;
  // Whole buffers' worth goes to the kernel without a copy.
  const int64_t bytes = call.result * call.Integer(1);
  bill.Add(kDirect, bytes >= kBuffer);
  AddTransfer(bytes % kBuffer, bill);
}

void GetLine(const Call& call, Bill bill) {
  if (call.result != 0) AddTransfer(std::strlen(call.returned()), bill);
}

}  // namespace rtshim::library
