// Reports bad input by exceptions, through several frames.

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "../kernels/kernel.h"

namespace {

struct RangeFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

[[gnu::noinline]] int Check(int value) {
  if (value % 5 == 0)
    throw RangeFault("reading " + std::to_string(value) + " is out of range");
  return value;
}

[[gnu::noinline]] int Filter(int depth, int value) {
  if (depth == 0) return Check(value) + 1;
  const std::vector<int> window(4, value);
  return Filter(depth - 1, window[depth % 4]) + window[0];
}

}  // namespace

static uint64_t Round() {
  uint64_t sum = 0;
  for (int i = 0; i < 1200; ++i) {
    try {
      sum += Filter(
          i % 3,
          std::stoi(i % 16 == 0 ? "none" : std::to_string(Random() % 1000)));
    } catch (const RangeFault& fault) {
      sum += std::string(fault.what()).size();
    } catch (const std::invalid_argument&) {
      ++sum;
    }
  }
  return sum;
}
