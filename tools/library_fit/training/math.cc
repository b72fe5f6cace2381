// libm, and the compiler's runtime for wide numbers.

#include <cmath>
#include <complex>
#include <iterator>

#include "training.h"

namespace training {
namespace {

constexpr double kBounds[] = {0,     0x1p-27, 0.0625, 0.126, 0.35,  0.5,
                              0.787, 0.855,   0.94,   1,     1.065, 2.43,
                              6,     22,      120,    1e4};

#define FUNCTION(name)         \
  MEASURE(Hide(::name(x[i]))); \
  MEASURE(Hide(::name##f(static_cast<float>(x[i]))))

void TrainUnary(const double* x) {
  FUNCTION(sin);
  FUNCTION(cos);
  FUNCTION(tan);
  FUNCTION(asin);
  FUNCTION(acos);
  FUNCTION(atan);
  FUNCTION(sinh);
  FUNCTION(cosh);
  FUNCTION(tanh);
  FUNCTION(asinh);
  FUNCTION(acosh);
  FUNCTION(atanh);
  FUNCTION(exp);
  FUNCTION(exp2);
  FUNCTION(exp10);
  FUNCTION(expm1);
  FUNCTION(log);
  FUNCTION(log2);
  FUNCTION(log10);
  FUNCTION(log1p);
  FUNCTION(cbrt);
  FUNCTION(erf);
  FUNCTION(erfc);
  FUNCTION(tgamma);
  FUNCTION(lgamma);
  MEASURE(double sine = 0; double cosine = 0; sincos(x[i], &sine, &cosine));
  MEASURE(float sine = 0; float cosine = 0;
          sincosf(static_cast<float>(x[i]), &sine, &cosine));
  MEASURE(Hide(pow(x[i], x[i] < 0 ? 3 : 1.7)));
  MEASURE(Hide(powf(static_cast<float>(x[i]), x[i] < 0 ? 3 : 1.7F)));
}

void TrainBinary(const double* x) {
  for (const double y : {-0.7, 0.01, 1.3}) {
    MEASURE(Hide(atan2(x[i], y)));
    MEASURE(Hide(atan2f(static_cast<float>(x[i]), static_cast<float>(y))));
    MEASURE(Hide(fmod(x[i], y)));
    MEASURE(Hide(fmodf(static_cast<float>(x[i]), static_cast<float>(y))));
  }
}

// Those whose cost hardly depends on the argument.
void TrainSimple(const double* x) {
  int exponent = 0;
  FUNCTION(sqrt);
  FUNCTION(fabs);
  FUNCTION(floor);
  FUNCTION(ceil);
  FUNCTION(round);
  FUNCTION(trunc);
  FUNCTION(rint);
  FUNCTION(nearbyint);
  FUNCTION(lround);
  FUNCTION(llround);
  FUNCTION(lrint);
  FUNCTION(llrint);
  FUNCTION(logb);
  MEASURE(Hide(hypot(x[i], 2.5)));
  MEASURE(Hide(hypotf(static_cast<float>(x[i]), 2.5F)));
  MEASURE(Hide(fmin(x[i], 2.5)));
  MEASURE(Hide(fmax(x[i], 2.5)));
  MEASURE(Hide(fminf(static_cast<float>(x[i]), 2.5F)));
  MEASURE(Hide(fmaxf(static_cast<float>(x[i]), 2.5F)));
  MEASURE(Hide(fma(x[i], 2.5, 1)));
  MEASURE(Hide(remainder(x[i], 0.7)));
  MEASURE(Hide(nextafter(x[i], 0)));
  MEASURE(Hide(ldexp(x[i], 3)));
  MEASURE(Hide(ldexpf(static_cast<float>(x[i]), 3)));
  MEASURE(Hide(scalbn(x[i], 3)));
  MEASURE(Hide(frexp(x[i], &exponent)));
  MEASURE(Hide(frexpf(static_cast<float>(x[i]), &exponent)));
  MEASURE(double whole = 0; Hide(modf(x[i], &whole)));
  MEASURE(Hide(__builtin_powi(x[i], i % 8)));
  MEASURE(Hide(std::abs(std::complex(x[i], 1.5))));
  MEASURE(Hide(std::exp(std::complex(0.0, x[i])).real()));
  MEASURE(Hide(std::sqrt(std::complex(1.5, x[i])).real()));
  MEASURE(Hide((std::complex(x[i], 1.5) / std::complex(0.5, x[i])).real()));
}

void TrainWide(const double* x) {
  long double wide[kRepeats + 1];
  __int128 whole[kRepeats];
  for (long double& value : wide) value = Between(1, 30) / 3.0L;
  for (__int128& value : whole)
    value = static_cast<__int128>(Random() >> 2) * (Random() >> 2);
  MEASURE(Hide(wide[i] + wide[i + 1]));
  MEASURE(Hide(wide[i] - wide[i + 1]));
  MEASURE(Hide(wide[i] * wide[i + 1]));
  MEASURE(Hide(wide[i] / wide[i + 1]));
  MEASURE(Hide(wide[i] < wide[i + 1]));
  MEASURE(Hide(wide[i] <= wide[i + 1]));
  MEASURE(Hide(wide[i] > wide[i + 1]));
  MEASURE(Hide(wide[i] >= wide[i + 1]));
  MEASURE(Hide(wide[i] == wide[i + 1]));
  MEASURE(Hide(wide[i] != wide[i + 1]));
  MEASURE(Hide<long double>(x[i]));
  MEASURE(Hide<long double>(static_cast<float>(x[i])));
  MEASURE(Hide<long double>(Hide(i)));
  MEASURE(Hide<long double>(Hide<unsigned>(i)));
  MEASURE(Hide<long double>(Hide<int64_t>(i)));
  MEASURE(Hide<long double>(Hide<uint64_t>(i)));
  MEASURE(Hide(static_cast<double>(wide[i])));
  MEASURE(Hide(static_cast<float>(wide[i])));
  MEASURE(Hide(static_cast<int>(wide[i])));
  MEASURE(Hide(static_cast<int64_t>(wide[i])));
  MEASURE(Hide(static_cast<uint64_t>(wide[i])));
  MEASURE(Hide(sqrtl(wide[i])));
  MEASURE(Hide(sinl(wide[i])));
  MEASURE(Hide(cosl(wide[i])));
  MEASURE(Hide(atanl(wide[i])));
  MEASURE(Hide(expl(wide[i])));
  MEASURE(Hide(logl(wide[i])));
  MEASURE(Hide(floorl(wide[i])));
  MEASURE(Hide(acosl(wide[i] / 11)));
  MEASURE(Hide(powl(wide[i], wide[i + 1])));
  const int64_t divisor = Hide(int64_t{0x3fffffff12345677});
  MEASURE(Hide(whole[i] / divisor));
  MEASURE(Hide(whole[i] % divisor));
  MEASURE(Hide(static_cast<unsigned __int128>(whole[i]) /
               static_cast<uint64_t>(divisor)));
  MEASURE(Hide(static_cast<unsigned __int128>(whole[i]) %
               static_cast<uint64_t>(divisor)));
  MEASURE(Hide(static_cast<double>(whole[i])));
}

}  // namespace

void TrainMath() {
  double x[kRepeats];
  const auto draw = [&](double low, double high) {
    for (double& value : x) value = Between(low, high);
  };
  for (size_t i = 1; i < std::size(kBounds); ++i) {
    draw(kBounds[i - 1], kBounds[i]);
    TrainUnary(x);
    TrainBinary(x);
  }
  draw(2e8, 1e12);
  TrainUnary(x);
  draw(-0.787, -0.5);
  TrainUnary(x);
  draw(1, 100);
  TrainSimple(x);
  TrainWide(x);
}

}  // namespace training
