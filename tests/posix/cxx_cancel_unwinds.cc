// Cancellation and pthread_exit run destructors, then those of thread_locals.

#include "tests/posix/check.h"

namespace {

struct Noisy {
  ~Noisy() { Note(letter); }
  const char* letter;
};

void* Run(void* exits) {
  thread_local const Noisy local{"t"};
  const Noisy outer{"o"};
  try {
    const Noisy inner{"i"};
    if (exits != nullptr) pthread_exit(exits);
    SleepMs(kLongMs);
  } catch (...) {
    Note("c");
    throw;
  }
  return nullptr;
}

}  // namespace

int main() {
  const pthread_t thread = Spawn(Run, nullptr);
  SleepMs(1);
  CHECK_OK(pthread_cancel(thread));
  CHECK_EQ(Join(thread), PTHREAD_CANCELED);
  CHECK_STR(Trace(), "icot");
  Join(Spawn(Run, "exits"));
  CHECK_STR(Trace(), "icoticot");
}
