// Converts between coordinate systems, with libm.

#include <math.h>

#include "../kernels/kernel.h"

static uint64_t Round(void) {
  double sum = 0;
  for (int i = 0; i < 2000; ++i) {
    const double latitude = (Random() % 3000 - 1500.0) / 1000;
    const double longitude = (Random() % 6200 - 3100.0) / 1000;
    const double height = 100 + Random() % 30000;
    const double x = cos(latitude) * cos(longitude);
    const double y = cos(latitude) * sin(longitude);
    const double pressure = 101325 * pow(1 - height / 44330, 5.255);
    sum += atan2(y, x) + asin(sin(latitude) / 2) + log(pressure) +
           exp(-height / 8000);
    sum += fmod(height, 360) + tan(latitude / 2) + log10f((float)height) +
           sinf((float)longitude);
  }
  return (uint64_t)(sum / 100);
}
