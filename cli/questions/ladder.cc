#include "cli/questions/ladder.h"

#include <absl/strings/str_format.h>

#include <algorithm>
#include <cmath>

namespace rtshim::questions {
namespace {

constexpr double kFirstStep = 1e-6;

// The rungs from `least` to below `high`.
std::vector<double> DecimalRungs(double least, double high) {
  std::vector<double> rungs;
  for (double exponent = std::floor(std::log10(least)) - 3;
       std::pow(10, exponent + 3) < high; ++exponent) {
    // Dividing by an exact power gives the double nearest to the decimal.
    const double power = std::pow(10, std::abs(exponent));
    for (int digits = 1000; digits < 10000; digits += digits < 2000 ? 5 : 10) {
      const double rung = exponent < 0 ? digits / power : digits * power;
      if (rung >= least) rungs.push_back(rung);
    }
  }
  return rungs;
}

std::vector<double> Between(double low, double high,
                            std::vector<double> rungs) {
  std::erase_if(rungs, [&](double rung) { return rung < low || rung > high; });
  rungs.insert(rungs.end(), {low, high});
  std::ranges::sort(rungs);
  rungs.erase(std::unique(rungs.begin(), rungs.end()), rungs.end());
  return rungs;
}

}  // namespace

std::vector<double> RealLadder(double low, double high) {
  const double least = low > 0 ? low : high * kFirstStep;
  if (!std::isnormal(least)) return Between(low, high, {});
  return Between(low, high, DecimalRungs(least, high));
}

std::vector<double> WholeLadder(double low, double high) {
  std::vector<double> rungs = DecimalRungs(std::max(low, 1.0), high);
  std::erase_if(rungs, [](double rung) { return rung != std::floor(rung); });
  for (int bit = 0; std::ldexp(1, bit) < high; ++bit) {
    rungs.push_back(std::ldexp(1, bit));
  }
  return Between(low, high, rungs);
}

std::vector<double> BinaryLadder(double low, double high) {
  std::vector<double> rungs;
  for (int bit = 0; std::ldexp(1, bit) < high; ++bit) {
    for (int digits = 1; digits < 256; ++digits) {
      rungs.push_back(std::ldexp(digits, bit));
    }
  }
  return Between(low, high, rungs);
}

std::string FormatRung(double value) { return absl::StrFormat("%.15g", value); }

}  // namespace rtshim::questions
