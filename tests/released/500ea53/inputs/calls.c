// Calls library functions of each kind of model.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int Compare(const void* a, const void* b) { return *(char*)a - *(char*)b; }

int main(void) {
  FILE* file = fopen("/dev/null", "w");
  static char text[600], copy[600];
  for (int n = 1; n < 500; n += 7) {
    memset(text, 'a', n);
    snprintf(text + n, 90, "%d %s %f", n, "word", sin(n) + pow(n, 0.3));
    memcpy(copy, text, strlen(text) + 1);
    memmove(copy + 1, copy, n);
    fprintf(file, "%d %d\n", strcmp(text, copy), atoi(strchr(text, ' ')));
    fprintf(file, "%g\n", strtod(strrchr(text, ' '), NULL));
    fwrite(text, 1, n, file);
    qsort(copy, n % 16, 1, Compare);
    free(realloc(malloc(n), 2 * n));
  }
}
