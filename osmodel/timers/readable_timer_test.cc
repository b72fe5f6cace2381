#include "osmodel/timers/readable_timer.h"

#include <gtest/gtest.h>

#include <cstdint>

#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

class NotingTimer final : public ReadableTimer {
 public:
  using ReadableTimer::ReadableTimer;

  bool readable = false;

 private:
  void ReadinessChanged(bool now) override { readable = now; }
  void WakeReaders(CoreId /*from*/) override {}
};

TEST(ReadableTimerTest, AReadTakesEveryExpirySinceTheLast) {
  Script script;
  NotingTimer timer(script.kernel().MonotonicClock());
  const ClockTime period = ClockTime::From(Ms(10));
  timer.Set({period, period}, /*absolute=*/false, 0);
  int64_t count = 0;
  Expiry expiry;
  script.Add(1, AtMs(35), [&](Actor& self) {
    EXPECT_TRUE(timer.readable);
    EXPECT_EQ(timer.TakeExpiries(self, count, expiry), Error::kNone);
    EXPECT_FALSE(timer.readable);
    EXPECT_EQ(timer.TakeExpiries(self, count, expiry), Error::kTryAgain);
  });
  script.Run();
  EXPECT_EQ(count, 3);
  EXPECT_EQ(expiry.latest, AtMs(30));
  EXPECT_EQ(expiry.period, Ms(10));
}

TEST(ReadableTimerTest, SettingTheCalendarCancelsOneThatAsksForIt) {
  Script script;
  const Clock calendar = script.kernel().CalendarClock();
  NotingTimer timer(calendar);
  timer.set_cancel_on_set(true);
  timer.Set({{}, {calendar.Read().seconds + 60, 0}}, /*absolute=*/true, 0);
  script.kernel().calendar().Set({1, 0});
  EXPECT_TRUE(timer.readable);
  Error error = Error::kNone;
  script.Add(1, AtMs(0), [&](Actor& self) {
    int64_t count = 0;
    Expiry expiry;
    error = timer.TakeExpiries(self, count, expiry);
  });
  script.Run();
  EXPECT_EQ(error, Error::kCancelled);
}

}  // namespace

}  // namespace rtshim
