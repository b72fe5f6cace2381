// Counts how often each price of a module is added.
//
// An ordinary run pays nothing for this. When counts are wanted, each
// instruction that reads a price is overwritten with a jump to a stub, which
// counts, does the same, and jumps back. abi.h promises the two forms that such
// an instruction can have, so they are found by their bytes.

#ifndef RTSHIM_SHIM_NATIVE_COSTS_COUNTERS_H_
#define RTSHIM_SHIM_NATIVE_COSTS_COUNTERS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "annotate/abi/abi.h"
#include "osmodel/process/process_host.h"

namespace rtshim {

class Counters {
 public:
  // With `atomic`, several host threads may run the code at once.
  Counters(ProcessHost& host, bool atomic) : host_(host), atomic_(atomic) {}

  // Before any of the module's code has run. Gives a counter for each charge.
  std::span<const int64_t> Install(const abi::Module& module);

 private:
  // What may be an instruction that reads a price.
  struct Reader {
    const void* operand;
    uint8_t* code;
  };

  void Scan(const abi::Module& module);
  uint8_t* MapNearCode(size_t size);
  uint8_t* Divert(const Reader& reader, const int64_t* counter,
                  uint8_t* stub) const;

  void Protect(std::span<uint8_t> memory, int protection) const;

  ProcessHost& host_;
  const bool atomic_;
  // Of the program or library that was scanned last.
  std::vector<std::span<uint8_t>> code_;
  std::vector<Reader> readers_;  // By operand.
  uint64_t scanned_load_ = 0;
  uintptr_t lowest_mapping_ = 0;
};

// How often each of the module's segments ran.
std::vector<int64_t> SegmentCounts(const abi::Module& module,
                                   std::span<const int64_t> charge_counts);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_COSTS_COUNTERS_H_
