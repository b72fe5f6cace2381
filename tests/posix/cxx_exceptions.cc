// Each thread keeps its own exception across switches in unwinding and catch.

#include <exception>

#include "tests/posix/check.h"

namespace {

pthread_barrier_t barrier;

struct MeetWhileUnwinding {
  ~MeetWhileUnwinding() {
    pthread_barrier_wait(&barrier);
    CHECK_EQ(std::uncaught_exceptions(), 1);
  }
};

void* Run(void* id) {
  try {
    try {
      const MeetWhileUnwinding meet;
      throw reinterpret_cast<intptr_t>(id);
    } catch (...) {
      pthread_barrier_wait(&barrier);
      throw;
    }
  } catch (intptr_t caught) {
    CHECK_EQ(caught, id);
    Note("c");
  }
  return nullptr;
}

}  // namespace

int main() {
  pthread_barrier_init(&barrier, nullptr, 3);
  RunThreads(3, Run);
  CHECK_STR(Trace(), "ccc");
}
