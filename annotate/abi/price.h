// The unit of prices, of the budget, and of every sum of them.
//
// One addition counts both time and instructions: the upper half is subcycles,
// which are sixteenths of a cycle, and the lower half sixteenths of an
// instruction. Either may be negative. A stretch is short enough that neither
// overflows, so they come apart again exactly.

#ifndef RTSHIM_ANNOTATE_ABI_PRICE_H_
#define RTSHIM_ANNOTATE_ABI_PRICE_H_

#include <cstdint>

namespace rtshim::abi {

// Of a cycle, and of an instruction.
inline constexpr int64_t kParts = 16;
inline constexpr int64_t kOneSubcycle = int64_t{1} << 32;
inline constexpr int64_t kOneCycle = kParts * kOneSubcycle;

constexpr int64_t Price(int64_t instruction_parts, int64_t subcycles) {
  return (subcycles * kOneSubcycle) + instruction_parts;
}

constexpr int64_t SubcyclesOf(int64_t price) {
  return (price + (kOneSubcycle / 2)) >> 32;
}

constexpr int64_t InstructionPartsOf(int64_t price) {
  return static_cast<int32_t>(price);
}

}  // namespace rtshim::abi

#endif  // RTSHIM_ANNOTATE_ABI_PRICE_H_
