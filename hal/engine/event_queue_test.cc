#include "hal/engine/event_queue.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>
#include <random>
#include <utility>
#include <vector>

namespace rtshim {
namespace {

struct Recorder : Event {
  void Fire() override { fired->push_back(this); }
  std::vector<const Event*>* fired = nullptr;
};

TEST(EventQueue, FiresByTimeAndThenByOrderOfScheduling) {
  std::mt19937 random(1);
  std::vector<const Event*> fired;
  std::array<Recorder, 200> events;
  std::map<std::pair<Time, int>, const Event*> expected;
  EventQueue queue;
  for (int step = 0; step < 2000; ++step) {
    Recorder& event = events[random() % events.size()];
    event.fired = &fired;
    std::erase_if(expected, [&](auto& item) { return item.second == &event; });
    if (random() % 4 == 0) {
      queue.Cancel(event);
      continue;
    }
    const Time time = Time() + Duration::Nanos(static_cast<int>(random() % 20));
    queue.Schedule(event, time);
    expected[{time, step}] = &event;
  }
  while (!queue.next().is_never()) queue.FireNext();
  ASSERT_EQ(fired.size(), expected.size());
  EXPECT_TRUE(std::ranges::equal(
      fired, expected, [](auto* a, auto& b) { return a == b.second; }));
}

}  // namespace
}  // namespace rtshim
