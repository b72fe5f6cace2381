// The printf, scanf and strto families.

#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "training.h"

extern "C" {
// The headers would turn it into strtol.
int Integer(const char* text) asm("atol");
int __fprintf_chk(FILE*, int, const char*, ...);
int __sprintf_chk(char*, int, size_t, const char*, ...);
int __snprintf_chk(char*, size_t, int, size_t, const char*, ...);
int __vfprintf_chk(FILE*, int, const char*, va_list);
int __vsnprintf_chk(char*, size_t, int, size_t, const char*, va_list);
}

namespace training {
namespace {

char out[8192];

// To a file and to a string.
#define BOTH(...)                    \
  MEASURE(std::printf(__VA_ARGS__)); \
  MEASURE(std::snprintf(out, sizeof(out), __VA_ARGS__))

void PrintList(int kind, const char* format, ...) {
  va_list list;
  va_start(list, format);
  if (kind == 0) std::vprintf(format, list);
  if (kind == 1) std::vfprintf(stdout, format, list);
  if (kind == 2) std::vsprintf(out, format, list);
  if (kind == 3) std::vsnprintf(out, sizeof(out), format, list);
  if (kind == 4) __vfprintf_chk(stdout, 1, format, list);
  if (kind == 5)
    __vsnprintf_chk(out, sizeof(out), 1, sizeof(out), format, list);
  va_end(list);
}

void TrainIntegers() {
  for (const char* format : {"",
                             "a",
                             "some text\n",
                             "a line that is longer than twenty bytes\n",
                             "100%% of %%",
                             "%d",
                             "%d %d",
                             "%d%d%d",
                             "%u,%u,%u\n",
                             "x=%d, y=%d\n",
                             "%x",
                             "%x:%X",
                             "%08x",
                             "%5d %5d",
                             "%-12d|",
                             "%24d",
                             "%02d:%02d:%02d",
                             "%.3d",
                             "%c",
                             "%c%c %c",
                             "%ld",
                             "%lld %zu",
                             "%016lx"}) {
    for (const int64_t value :
         {7L, 345L, -98765L, 1234567890L, 123456789012345678L}) {
      BOTH(format, value, value, value);
    }
  }
  for (const size_t n : kSizes) {
    const std::string text = RandomText(n);
    for (const char* format : {"%s", "%s: %s\n", "%-20s", "%.8s"}) {
      BOTH(format, text.c_str(), text.c_str());
    }
  }
  for (const char* format : {"%d", "item %d of %d\n"}) {
    MEASURE(std::fprintf(stdout, format, i, i));
    MEASURE(std::sprintf(out, format, i, i));
    MEASURE(char* text = nullptr; Hide(asprintf(&text, format, i, i));
            std::free(text));
    MEASURE(__fprintf_chk(stdout, 1, format, i, i));
    MEASURE(__sprintf_chk(out, 1, sizeof(out), format, i, i));
    MEASURE(__snprintf_chk(out, sizeof(out), 1, sizeof(out), format, i, i));
    for (int kind = 0; kind < 6; ++kind) MEASURE(PrintList(kind, format, i, i));
  }
}

void TrainReals() {
  double values[kRepeats];
  std::string texts[kRepeats];
  double read = 0;
  for (const double scale : {0.0, 1e-40, 1e-7, 1e-3, 0.1, 1.0, 10.0, 1e2, 1e4,
                             1e7, 1e12, 1e40, -1.0, -64.0}) {
    // A negative scale gives quarters, which have few digits.
    for (double& value : values) {
      value = scale < 0 ? static_cast<double>(Below(32) + 1) * scale / 4
                        : Between(1, 8) * scale;
    }
    for (const char* format : {"%f", "%.0f", "%.2f", "%10.4f", "%.12f", "%e",
                               "%.3e", "%g", "%.10g", "%.17g"}) {
      BOTH(format, values[i]);
      for (int i = 0; i < kRepeats; ++i)
        texts[i].assign(out, std::sprintf(out, format, values[i]));
      MEASURE(Hide(std::strtod(texts[i].c_str(), nullptr)));
      if (scale > 1e7 || (scale > 0 && scale < 1e-3)) continue;
      MEASURE(Hide(std::strtof(texts[i].c_str(), nullptr)));
      MEASURE(std::sscanf(texts[i].c_str(), "%lf", &read));
    }
  }
  BOTH("%f", __builtin_inf());
}

void TrainScanning() {
  alignas(8) char first[256];
  alignas(8) char second[256];
  alignas(8) char third[256];
  for (const auto [format, text] : {std::pair{"%d", "7"},
                                    {"%d", "1234567"},
                                    {"%d %d %d", "1 22 333"},
                                    {"%d,%d,%d", "123456,654321,99999"},
                                    {"%ld %lu", "123456789012345 5"},
                                    {"%x", "beef"},
                                    {"%4d%2d", "202412"},
                                    {"%s", "a"},
                                    {"%s", "internationalisation"},
                                    {"%s %s %s", "one two three"},
                                    {"%31s %d", "name 45"},
                                    {" %c", "x"},
                                    {" %c%c%c", "xyz"},
                                    {" %[^,],%d", "field,1"},
                                    {" %[a-z]", "lowercaseletters"},
                                    {"%*d %d", "55 66"},
                                    {" key = value %d", "key = value 3"},
                                    {"%lf %lf", "3.25 100.125"},
                                    {"%d %f", "12 0.731"}}) {
    MEASURE(std::sscanf(text, format, first, second, third));
    const std::string longer =
        std::string(text) + " " + std::string(Below(3) * 100, '-');
    MEASURE(std::sscanf(longer.c_str(), format, first, second, third));
    FILE* file = std::tmpfile();
    for (int i = 0; i < 3 * kRepeats; ++i) std::fprintf(file, "%s\n", text);
    std::rewind(file);
    MEASURE(Hide(std::fscanf(file, format, first, second, third)));
    FILE* input = std::exchange(stdin, file);
    MEASURE(Hide(std::scanf(format, first, second, third)));
    stdin = input;
    std::fclose(file);
  }
  for (const char* text : {"0", "42", "-31337", "   9", "123456789",
                           "1234567890123456", "0x1f", "0xdeadbeef"}) {
    const int base = text[1] == 'x' ? 16 : 10;
    MEASURE(Hide(std::strtol(text, nullptr, base)));
    MEASURE(Hide(std::strtoul(text, nullptr, base)));
    if (base == 10) MEASURE(Hide(Integer(text)));
  }
}

}  // namespace

void TrainFormats() {
  TrainIntegers();
  TrainReals();
  TrainScanning();
}

}  // namespace training
