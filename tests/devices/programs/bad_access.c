// An access that the hardware or the mapping does not allow is a signal.
//
//| devices = [{name = "timer", type = "timer", size = 32, address = 0x1000}]
//? .warnings | any(test("no device has the address 0x1020"))
//? .warnings | any(test("no device has the address 0x2000"))

#include "check.h"
// After _GNU_SOURCE.
#include <setjmp.h>

static sigjmp_buf back;

static void GoBack(int signal) { siglongjmp(back, signal); }

// The signal, or 0.
static int Write(volatile uint32_t* place) {
  const int signal = sigsetjmp(back, 1);
  if (signal == 0) *place = 0;
  return signal;
}

int main(void) {
  (void)signal(SIGBUS, GoBack);
  (void)signal(SIGSEGV, GoBack);
  const int file = OpenDevice("/dev/mem");
  uint32_t* words = mmap(NULL, 8192, PROT_READ, MAP_SHARED, file, 0x1000);
  EXPECT_EQ(Write(words), SIGSEGV);
  EXPECT_EQ(mprotect(words, 8192, PROT_READ | PROT_WRITE), 0);
  EXPECT_EQ(Write(words), 0);
  EXPECT_EQ(Write(words + 8), SIGBUS);
  EXPECT_EQ(Write(words + 1024), SIGBUS);
  EXPECT_EQ(munmap(words, 4096), 0);
  EXPECT_EQ(Write(words), SIGSEGV);
  EXPECT_EQ(Write(words + 1024), SIGBUS);
  EXPECT_ERROR((intptr_t)mmap(NULL, 8192, PROT_READ, MAP_SHARED,
                              OpenDevice("/dev/timer"), 0),
               EINVAL);
  return 0;
}
