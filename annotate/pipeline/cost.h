// What a stretch of target code costs, under each timing model at once.

#ifndef RTSHIM_ANNOTATE_PIPELINE_COST_H_
#define RTSHIM_ANNOTATE_PIPELINE_COST_H_

#include <cmath>
#include <compare>
#include <span>

#include "annotate/isa/instruction.h"

namespace rtshim::annotate {

// Fractions arise where several paths are averaged.
struct Cost {
  double instructions = 0;
  double cycles = 0;

  static Cost OfInstructions(double count) { return {count, count}; }

  // Cycles are rounded to subcycles, which are sixteenths, for dual issue and
  // the odds of a misprediction.
  Cost Rounded() const {
    return {std::round(instructions), std::round(cycles * 16) / 16};
  }
  bool is_zero() const { return *this == Cost(); }

  friend auto operator<=>(const Cost&, const Cost&) = default;
  friend Cost operator+(Cost a, Cost b) {
    return {a.instructions + b.instructions, a.cycles + b.cycles};
  }
  friend Cost operator*(Cost a, double factor) {
    return {a.instructions * factor, a.cycles * factor};
  }
  friend Cost operator-(Cost a, Cost b) { return a + b * -1; }
  Cost& operator+=(Cost other) { return *this = *this + other; }
  Cost& operator-=(Cost other) { return *this = *this - other; }
};

// The delay of straight-line code: one cycle an instruction, unless
// TimeOnPipeline then sets the cycles.
inline Cost Delay(std::span<const Instruction> code) {
  return Cost::OfInstructions(static_cast<double>(code.size()));
}

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_PIPELINE_COST_H_
