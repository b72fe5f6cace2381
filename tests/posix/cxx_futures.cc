// Futures time out, and carry values and exceptions between threads.

#include <chrono>
#include <future>
#include <stdexcept>

#include "tests/posix/check.h"

int main() {
  std::promise<int> input;
  auto value = input.get_future();
  auto doubled =
      std::async(std::launch::async, [&] { return 2 * value.get(); });
  CHECK_WAITS(3, doubled.wait_for(std::chrono::milliseconds(3)),
              std::future_status::timeout);
  input.set_value(21);
  CHECK_EQ(doubled.get(), 42);
  auto failed = std::async(std::launch::async, [] {
    SleepMs(1);
    throw std::runtime_error("e");
  });
  try {
    failed.get();
  } catch (const std::runtime_error& error) {
    Note(error.what());
  }
  CHECK_STR(Trace(), "e");
}
