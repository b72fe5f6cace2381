#include <pthread.h>
#include <unistd.h>

#include <cstdio>

#include "training.h"

extern "C" [[gnu::weak]] void __rtshim_mark();

namespace training {

// Without a buffer from the heap, whose state the models follow.
void Announce(const char* file, int line) {
  std::fprintf(stderr, "%s:%d\n", file, line);
}

void Mark() {
  if (__rtshim_mark != nullptr) {
    __rtshim_mark();
  } else {
    getppid();
  }
}

uint64_t Random() {
  static uint64_t state = 7;
  state = (state * 6364136223846793005U) + 1442695040888963407U;
  return (state >> 32) | (state << 32);
}

std::string RandomText(size_t length) {
  std::string text(length, 0);
  for (char& c : text) c = static_cast<char>('a' + Below(26));
  return text;
}

}  // namespace training

int main() {
  using namespace training;  // NOLINT(google-build-using-namespace)
  for (void (*train)() :
       {TrainMemory, TrainHeap, TrainFormats, TrainStdio, TrainMath,
        TrainContainers, TrainOptimized, TrainExceptions, TrainUnoptimized}) {
    train();
  }
  // From here on the library takes its locks.
  pthread_t thread{};
  pthread_create(
      &thread, nullptr, [](void*) -> void* { return nullptr; }, nullptr);
  pthread_join(thread, nullptr);
  TrainHeap();
  TrainStdio();
  TrainOthers();
  TrainSmallFunctions();
  TrainMembers();
  TrainSupport();
}
