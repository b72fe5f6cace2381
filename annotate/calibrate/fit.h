// Moves the instructions that a binary ran onto the segments and call sites of
// the rebuilt program that ran the same source.
//
// For the costs to hold on other inputs, each block of the binary must land on
// segments that run when it does. Two things tell which those are. They come
// from the same lines, in the same function, inlined through the same calls as
// far as both compilers inlined. And they ran as often: exactly so where both
// compilers kept the source's shape, and within a small factor where one
// unrolled or vectorised. Each block is shared out by a weight made of both.
// So one function can have a loop that became three times as dear beside one
// that became cheaper, and the total is that of the binary.
//
// Code that did not run takes the mean factor of its function.

#ifndef RTSHIM_ANNOTATE_CALIBRATE_FIT_H_
#define RTSHIM_ANNOTATE_CALIBRATE_FIT_H_

#include <string>
#include <vector>

#include "annotate/calibrate/source_map.h"
#include "target/calibration/calibration.h"
#include "target/calibration/tally.h"

namespace rtshim::annotate {

struct Fit {
  // Instructions, with those of its library calls.
  struct Function {
    std::string symbol;
    double rebuilt = 0;
    double binary = 0;
  };

  Calibration calibration;
  std::vector<Function> functions;
  // The share of the rebuilt code's instructions that are in functions which
  // the binary ran too.
  double shared = 0;
};

Fit FitCosts(const Tally& tally, const std::vector<CountedBlock>& blocks,
             double startup);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_CALIBRATE_FIT_H_
