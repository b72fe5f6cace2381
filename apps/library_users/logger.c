// Formats telemetry as text, and parses it again.

#include <math.h>
#include <string.h>

#include "../kernels/kernel.h"

static uint64_t Round(void) {
  static const char* const kSensors[] = {"gyro", "accelerometer", "baro",
                                         "gnss"};
  uint64_t sum = 0;
  for (int i = 0; i < 300; ++i) {
    char line[160];
    char name[32];
    const double value = (int)(Random() % 2000000 - 500000) / 1000.0;
    sum += snprintf(line, sizeof(line),
                    "%s seq=%u t=%d.%03d value=%.3f flags=%04x",
                    kSensors[i % 4], Random() % 100000, i / 7, i * 13 % 1000,
                    value, Random() % 4096);
    unsigned sequence = 0;
    double time = 0;
    sum += sscanf(line, "%31s seq=%u t=%lf", name, &sequence, &time) + sequence;
    sum += lround(strtod(strstr(line, "value=") + 6, NULL)) +
           strtoul(strrchr(line, '=') + 1, NULL, 16);
    if (i % 3 == 0)
      printf("[%8.2f] %-14s %6u %g\n", time, name, sequence, value);
  }
  return sum;
}
