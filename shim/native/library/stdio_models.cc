// Unformatted input and output. Buffers are filled and emptied at a cost for
// each byte.

#include <sys/single_threaded.h>

#include <cstring>

#include "shim/native/library/models.h"

namespace rtshim::library {
namespace {

enum { kLocked = Bill::kAfterSize };

constexpr int64_t kBuffer = 4096;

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
  // Whole buffers' worth goes to the kernel without a copy.
  const int64_t bytes = call.result * call.Integer(1);
  bill.Add(kDirect, bytes >= kBuffer);
  AddTransfer(bytes % kBuffer, bill);
}

// All that it asks for, which comes after the size of the destination.
void CheckedRead(const Call& call, Bill bill) {
  const uint64_t bytes =
      static_cast<uint64_t>(call.Integer(2)) * call.Integer(3);
  bill.Of(Part::kCopy).AddSize(bytes % kBuffer);
}

void PrintError(const Call& call, Bill bill) {
  if (call.Integer(0) != 0) bill.Add(1, std::strlen(call.Pointer(0)));
}

void GetLine(const Call& call, Bill bill) {
  if (call.result != 0) AddTransfer(std::strlen(call.returned()), bill);
}

}  // namespace rtshim::library
