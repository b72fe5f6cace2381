#include "hal/engine/random.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rtshim {

Random::Random(int64_t seed, const std::string& name) {
  const std::string text = std::to_string(seed) + " " + name;
  std::seed_seq sequence(text.begin(), text.end());
  engine_.seed(sequence);
}

size_t Random::Choose(std::span<const double> weights) {
  double left =
      Fraction() * std::accumulate(weights.begin(), weights.end(), 0.0);
  size_t index = 0;
  while (index + 1 < weights.size() && (left -= weights[index]) >= 0) ++index;
  return index;
}

int64_t Random::Draw(Distribution distribution, int64_t mean) {
  if (distribution == Distribution::kFixed) return mean;
  const double factor = distribution == Distribution::kUniform
                            ? 2 * Fraction()
                            : -std::log(1 - Fraction());
  return static_cast<int64_t>(
      std::min(factor * static_cast<double>(mean) + 0.5, 9e18));
}

}  // namespace rtshim
