// libm, whose functions choose a method by the size of their argument.

#include <algorithm>
#include <cmath>

#include "shim/native/library/models.h"

namespace rtshim::library {
namespace {

// Where one function or another changes its method.
constexpr std::array kThresholds = {0x1p-27, 0.0625, 0.126, 0.35,  0.5,
                                    0.787,   0.855,  0.94,  1.0,   1.065,
                                    2.43,    6.0,    22.0,  120.0, 1e8};
constexpr int kNegative = kThresholds.size() + 2;
static_assert(kNegative < kColumns);

void AddRange(double value, Bill bill) {
  const double magnitude = std::abs(value);
  int column = 1;
  for (const double threshold : kThresholds)
    column += magnitude >= threshold ? 1 : 0;
  bill.Add(column);
}

int Exponent(double value) {
  return static_cast<int>((std::bit_cast<uint64_t>(value) >> 52) & 0x7ff);
}

}  // namespace

void ByMagnitude(const Call& call, Bill bill) {
  AddRange(call.Real(0), bill);
  bill.Add(kNegative, call.Real(0) < 0);
}

void ByRatio(const Call& call, Bill bill) {
  // A division could raise a flag that the program looks at.
  const int orders = Exponent(call.Real(0)) - Exponent(call.Real(1));
  bill.Add(7 + std::clamp(orders, -6, 6));
  bill.Add(kNegative, call.Real(1) < 0);
}

// One step for each bit of the quotient.
void Remainder(const Call& call, Bill bill) {
  enum { kDivides = 1, kSteps };
  if (!(std::abs(call.Real(0)) >= std::abs(call.Real(1)))) return;
  bill.Add(kDivides);
  bill.Add(kSteps, Exponent(call.Real(0)) - Exponent(call.Real(1)));
}

}  // namespace rtshim::library
