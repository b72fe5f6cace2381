// Prints how many exit handlers librtshim.so has registered.

#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

static int count;

// NOLINTNEXTLINE(bugprone-reserved-identifier)
int __cxa_atexit(void (*handler)(void*), void* argument, void* library) {
  (void)argument;
  (void)library;
  Dl_info place;
  if (dladdr((void*)handler, &place) && strstr(place.dli_fname, "librtshim")) {
    ++count;
  }
  return 0;
}

int main(void) { printf("%d\n", count); }
