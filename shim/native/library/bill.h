// The cost of one library call, as a sum of terms.
//
// A model says how often a call does each thing that takes time: one more digit
// printed, one more tree node visited. Each such term has a column in a row of
// fitted costs. Every function has a row, whose first column is the cost of any
// call. Work that several functions share, such as copying or allocating, has a
// row of its own, a Part. No model holds a cost, so the same models serve every
// instruction set and any C library of glibc's design.

#ifndef RTSHIM_SHIM_NATIVE_LIBRARY_BILL_H_
#define RTSHIM_SHIM_NATIVE_LIBRARY_BILL_H_

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace rtshim::library {

inline constexpr int kColumns = 20;

// Instructions for one of each term.
using Row = std::array<float, kColumns>;

// The first rows of a table.
enum class Part : uint8_t {
  kCopy,
  kMove,
  kFill,
  kLength,
  kCompare,
  kAllocate,
  kRelease,
  kFormatToFile,
  kFormatToString,
  kFormatReal,
  kScan,
  kParseReal,
  kUnwind,
};
inline constexpr std::array kPartNames = {
    "(copy)",        "(move)",           "(fill)",
    "(length)",      "(compare)",        "(allocate)",
    "(release)",     "(format-to-file)", "(format-to-string)",
    "(format-real)", "(scan)",           "(parse-real)",
    "(unwind)"};

class Bill {
 public:
  // Columns 1 to 9, which AddSize() takes.
  static constexpr int kAfterSize = 10;

  struct Total {
    const Row* costs = nullptr;
    Row* amounts = nullptr;  // Only while a table is being fitted.
    float instructions = 0;
  };

  Bill(Total& total, int row) : total_(&total), row_(row) {}

  Bill Of(Part part) const { return {*total_, static_cast<int>(part)}; }

  template <typename Number = int>
  void Add(int column, Number number = 1) const {
    const auto amount = static_cast<float>(number);
    total_->instructions += total_->costs[row_][column] * amount;
    if (total_->amounts != nullptr) [[unlikely]] {
      total_->amounts[row_][column] += amount;
    }
  }

  // For work on `bytes` of memory. Tuned routines have a path for each range of
  // short lengths, and a loop for the rest.
  void AddSize(uint64_t bytes) const {
    const auto length = static_cast<int64_t>(bytes);
    // Up to 3, 7, 15, 32, 64, 128, 256 and beyond.
    const int range =
        bytes < 16 ? std::bit_width(bytes | 3) - 1
                   : std::clamp<int>(std::bit_width(bytes - 1) - 1, 4, 8);
    Add(range);
    if (bytes > 32) Add(9, length);
  }

 private:
  Total* total_;
  int row_;
};

}  // namespace rtshim::library

#endif  // RTSHIM_SHIM_NATIVE_LIBRARY_BILL_H_
