// jthread, stop tokens, condition variables and timed mutexes work together.

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <shared_mutex>
#include <thread>

#include "tests/posix/check.h"

int main() {
  using std::chrono::milliseconds;
  std::mutex mutex;
  std::condition_variable_any stopped;
  std::shared_timed_mutex shared;
  {
    const std::unique_lock writer(shared);
    const std::jthread thread([&](const std::stop_token& stop) {
      CHECK_WAITS(2, shared.try_lock_shared_for(milliseconds(2)), false);
      std::unique_lock lock(mutex);
      CHECK(!stopped.wait(lock, stop, [] { return false; }));
      Note("t");
    });
    const auto start = std::chrono::steady_clock::now();
    std::this_thread::sleep_for(milliseconds(5));
    CHECK(std::chrono::steady_clock::now() - start >= milliseconds(5));
  }
  CHECK_STR(Trace(), "t");
  std::condition_variable never;
  std::unique_lock lock(mutex);
  CHECK_WAITS(2, never.wait_for(lock, milliseconds(2), [] { return false; }),
              false);
}
