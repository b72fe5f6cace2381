// <string.h> and qsort.

#include <strings.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <cwchar>
#include <vector>

#include "training.h"

namespace training {
namespace {

alignas(64) char a[80000];
alignas(64) char b[80000];

void TrainSize(size_t n) {
  // Strings of n letters, at many alignments.
  const auto x = [](int i) { return Hide(a + (i % 8 * 4104)); };
  const auto y = [](int i) { return Hide(b + (i % 12 * 6004)); };
  const std::string text = RandomText(n);
  for (int i = 0; i < 24; ++i) std::strcpy(x(i), text.c_str());
  MEASURE(std::memset(y(i), 0, n));
  MEASURE(std::memset(y(i), 1, n));
  MEASURE(std::memmove(y(i) + (i % 2 * 8), y(i) + 4, n));
  MEASURE(std::memcpy(y(i), x(i), n));
  MEASURE(Hide(std::memcmp(x(i), y(i), n)));
  MEASURE(Hide(std::memchr(x(i), '!', n)));
  MEASURE(Hide(memrchr(x(i), '!', n)));
  MEASURE(std::strncpy(y(i), x(i), n));
  MEASURE(std::strncpy(y(i), x(i), (2 * n) + 9));
  MEASURE(*y(i) = 0; std::strcat(y(i), x(i)));
  MEASURE(y(i)[n] = 0; std::strcat(y(i), "ab"));
  MEASURE(*y(i) = 0; std::strncat(y(i), x(i), n));
  MEASURE(stpcpy(y(i), x(i)));
  MEASURE(std::strcpy(y(i), x(i)));
  MEASURE(Hide(std::strlen(y(i))));
  MEASURE(Hide(strnlen(y(i), 5000)));
  MEASURE(Hide(std::strchr(y(i), '!')));
  MEASURE(Hide(std::strrchr(y(i), 'a')));
  MEASURE(Hide(std::strstr(y(i), i % 2 == 0 ? "word" : "another")));
  MEASURE(Hide(strcasestr(y(i), "word")));
  for (const char* set : {"\n", " ,", " ,;:.!?\t\n"}) {
    MEASURE(Hide(std::strcspn(y(i), set)));
    MEASURE(Hide(std::strpbrk(y(i), set)));
    MEASURE(Hide(std::strtok(y(i), set)));
    MEASURE(char* rest = y(i); Hide(strsep(&rest, set)));
  }
  MEASURE(Hide(std::strspn(y(i), " ")));
  MEASURE(Hide(std::strspn(y(i), " \t")));
  MEASURE(Hide(std::strspn(y(i), "abcdefghijklmnopqrstuvwxyz")));
  MEASURE(Hide(strcasecmp(x(i), y(i))));
  MEASURE(Hide(strncasecmp(x(i), y(i), n)));
  MEASURE(std::free(strdup(y(i))));
  const std::wstring wide(n, L'w');
  MEASURE(Hide(std::wcslen(wide.c_str())));
  for (const auto [from, to] :
       {std::pair{0, 0}, {4, 4}, {0, 3}, {1, 0}, {4, 0}, {6, 1}}) {
    std::strcpy(a + from, text.c_str());
    std::strcpy(b + to, (text + "z").c_str());
    MEASURE(Hide(std::strcmp(a + from, b + to)));
    MEASURE(Hide(std::strcoll(a + from, b + to)));
    MEASURE(Hide(std::strncmp(a + from, b + to, n + 1)));
    MEASURE(Hide(std::strncmp(a + from, b + to, n + 40)));
  }
}

int Compare(const void* left, const void* right) {
  return *static_cast<const int*>(left) - *static_cast<const int*>(right);
}

void TrainSort(size_t size, size_t count) {
  const int repeats = static_cast<int>(std::max<size_t>(1000 / count, 1));
  std::vector<int> data(repeats * count * size / 4);
  for (int& value : data) value = static_cast<int>(Below(1 << 30));
  Measure(
      [&](int i) {
        std::qsort(&data[i * count * size / 4], count, size, Compare);
      },
      repeats);
}

}  // namespace

void TrainMemory() {
  for (const size_t n : kSizes) TrainSize(n);
  MEASURE(std::memcpy(a, b, Hide(60000)));
  MEASURE(std::memset(a, 0, Hide(60000)));
  MEASURE(std::memset(a, 1, Hide(60000)));
  for (const size_t size : {4, 8, 12, 16, 20, 24, 32, 48, 128}) {
    for (const size_t count : {1, 5, 30, 200, 1000, 9000})
      TrainSort(size, count);
  }
}

}  // namespace training
