#include "osmodel/timers/sleep.h"

#include <gtest/gtest.h>

#include "osmodel/signals/signal_calls.h"
#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

ClockTime After(ClockTime time, Duration length) {
  return ClockTime::FromNanos(time.seconds * kNanosPerSecond + time.nanos +
                              length.nanos());
}

TEST(SleepTest, AnInterruptedSleepTellsWhatIsLeft) {
  Script script;
  script.Catch(kAlarmSignal);
  ClockTime left;
  script.Add(1, AtMs(0), [&](Actor& self) {
    EXPECT_EQ(Sleep(self, self.kernel().MonotonicClock(), {{2, 0}}, left),
              Error::kInterrupted);
  });
  script.Add(1, AtMs(300),
             [](Actor& self) { SendSignal(self, nullptr, {kAlarmSignal}); });
  script.Run();
  EXPECT_EQ(left, (ClockTime{1, 700'000'000}));
}

TEST(SleepTest, SettingTheCalendarMovesOnlyASleepUntilADate) {
  for (const bool absolute : {true, false}) {
    Script script;
    const Clock calendar = script.kernel().CalendarClock();
    const Actor& sleeper = script.Add(1, AtMs(0), [&](Actor& self) {
      ClockTime left;
      const ClockTime from = absolute ? calendar.Read() : ClockTime();
      Sleep(self, calendar, {After(from, Ms(10)), absolute}, left);
    });
    script.Add(1, AtMs(1), [&](Actor& self) {
      self.kernel().calendar().Set(After(calendar.Read(), Ms(4)));
    });
    script.Run();
    EXPECT_EQ(sleeper.thread().state_since, AtMs(absolute ? 6 : 10));
  }
}

// Twelve rounds with a period of 10 ms, of which the eleventh takes 12 ms.
const Jobs& RunPeriodic(Script& script, bool absolute) {
  const Actor& actor = script.Add(1, AtMs(0), [=](Actor& self) {
    const Clock clock = self.kernel().MonotonicClock();
    ClockTime next = clock.Read();
    ClockTime left;
    for (int round = 0; round < 12; ++round) {
      next = After(next, Ms(10));
      const Duration rest = next.length() - ReadClock(self, clock).length();
      self.Work(Duration());
      if (absolute || rest > Duration()) {
        Sleep(self, clock, {absolute ? next : ClockTime::From(rest), absolute},
              left);
      }
      self.Work(Ms(round == 10 ? 12 : 2) + Duration::Micros(round));
    }
  });
  script.Run();
  return actor.thread().jobs;
}

TEST(SleepTest, AbsoluteSleepsMarkJobs) {
  Script script;
  const Jobs& jobs = RunPeriodic(script, /*absolute=*/true);
  EXPECT_EQ(jobs.period(), Ms(10));
  EXPECT_EQ(jobs.response_times().count(), 11);
  EXPECT_EQ(jobs.misses(), 1);
}

TEST(SleepTest, RelativeSleepsThatAimAtEvenInstantsMarkJobs) {
  Script script;
  const Jobs& jobs = RunPeriodic(script, /*absolute=*/false);
  EXPECT_EQ(jobs.period(), Ms(10));
  EXPECT_EQ(jobs.response_times().least(), Ms(2));
}

}  // namespace

}  // namespace rtshim
