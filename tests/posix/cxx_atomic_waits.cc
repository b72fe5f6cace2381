// Latches, barriers, semaphores and atomic waits block and wake.

#include <atomic>
#include <barrier>
#include <chrono>
#include <latch>
#include <semaphore>

#include "tests/posix/check.h"

namespace {

std::latch started(2);
std::barrier<> met(2);
std::binary_semaphore semaphore(0);
std::atomic<int> flag;

void* Run(void*) {
  started.arrive_and_wait();
  flag.wait(0);
  Note("b");
  SleepMs(2);
  semaphore.release();
  met.arrive_and_wait();
  return nullptr;
}

}  // namespace

int main() {
  CHECK_WAITS(2, semaphore.try_acquire_for(std::chrono::milliseconds(2)),
              false);
  const pthread_t thread = Spawn(Run, nullptr);
  started.arrive_and_wait();
  SleepMs(2);
  Note("a");
  flag = 1;
  flag.notify_one();
  semaphore.acquire();
  CHECK_STR(Trace(), "ab");
  met.arrive_and_wait();
  Join(thread);
}
