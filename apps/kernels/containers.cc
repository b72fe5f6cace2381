// C++: the standard algorithms, a priority queue and virtual calls.

#include <algorithm>
#include <memory>
#include <queue>
#include <vector>

#include "kernel.h"

namespace {

class Stage {
 public:
  virtual ~Stage() = default;
  virtual uint32_t Apply(uint32_t value) = 0;
};

class Mixer : public Stage {
 public:
  uint32_t Apply(uint32_t value) override { return value * 2654435761U >> 3; }
};

class Delay : public Stage {
 public:
  uint32_t Apply(uint32_t value) override {
    std::swap(value, held_);
    return value;
  }

 private:
  uint32_t held_ = 0;
};

}  // namespace

static uint64_t Round() {
  std::vector<std::unique_ptr<Stage>> stages;
  for (int i = 0; i < 3; ++i) {
    stages.push_back(std::make_unique<Mixer>());
    stages.push_back(std::make_unique<Delay>());
  }
  std::vector<uint32_t> values(10000);
  std::generate(values.begin(), values.end(), Random);
  std::priority_queue<uint32_t> smallest;
  for (uint32_t& value : values) {
    for (const auto& stage : stages) value = stage->Apply(value);
    smallest.push(value);
    if (smallest.size() > 200) smallest.pop();
  }
  std::sort(values.begin(), values.end());
  uint64_t sum = smallest.top();
  for (int i = 0; i < 10000; ++i) {
    sum += std::lower_bound(values.begin(), values.end(), Random() >> 2) -
           values.begin();
  }
  return sum;
}
