// Splits a text into words, and sorts and counts them.

#include <ctype.h>
#include <string.h>

#include "../kernels/kernel.h"

enum { kWords = 1500 };

static int Compare(const void* a, const void* b) {
  return strcmp(*(char* const*)a, *(char* const*)b);
}

static uint64_t Round(void) {
  static char text[kWords * 16];
  char* at = text;
  for (int i = 0; i < kWords; ++i) {
    static const char* const kSyllables[] = {"ta",   "sk", "core", "pre",
                                             "empt", "q",  "io"};
    for (unsigned n = 1 + Random() % 3; n > 0; --n)
      at = stpcpy(at, kSyllables[Random() % 7]);
    at = stpcpy(at, i % 9 == 0 ? ". " : " ");
  }
  char** words = NULL;
  size_t count = 0;
  for (char* word = strtok(text, " ."); word != NULL;
       word = strtok(NULL, " .")) {
    if (count % 64 == 0) {
      char** longer = realloc(words, (count + 64) * sizeof(char*));
      if (longer == NULL) abort();
      words = longer;
    }
    words[count++] = strdup(word);
  }
  qsort(words, count, sizeof(char*), Compare);
  uint64_t sum = 0;
  for (size_t i = 1; i < count; ++i) {
    if (strcmp(words[i - 1], words[i]) != 0)
      sum += strlen(words[i]) * toupper(*words[i]);
  }
  for (size_t i = 0; i < count; ++i) free(words[i]);
  free(words);
  return sum;
}
