// Threads wait for a static's constructor, and retry it if it throws.

#include "tests/posix/check.h"

namespace {

struct Slow {
  Slow() {
    SleepMs(2);
    Note("c");
    if (strlen(Trace()) == 1) throw 1;
    value = 42;
  }
  int value;
};

void* Run(void*) {
  try {
    static const Slow slow;
    CHECK_EQ(slow.value, 42);
  } catch (int) {
    return nullptr;
  }
  Note("r");
  return nullptr;
}

}  // namespace

int main() {
  RunThreads(4, Run);
  CHECK_STR(Trace(), "ccrrr");
}
