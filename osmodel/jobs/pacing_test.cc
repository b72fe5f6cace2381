#include "osmodel/jobs/pacing.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <utility>
#include <vector>

#include "osmodel/sync/semaphore.h"
#include "osmodel/testing/script.h"
#include "osmodel/timers/sleep.h"

namespace rtshim {
namespace {

class PacingTest : public testing::Test {
 protected:
  static Time Read(Actor& self, PlaceId place) {
    self.place = place;
    ReadClock(self, self.kernel().MonotonicClock());
    return self.now();
  }
  static void Pause(Actor& self, Duration length) {
    ClockTime left;
    self.place = 900;
    Sleep(self, self.kernel().MonotonicClock(), {ClockTime::From(length)},
          left);
  }
  static void Until(Actor& self, Time time) {
    ClockTime left;
    Sleep(self, self.kernel().MonotonicClock(),
          {*LimitAt(self.kernel(), time).until, /*absolute=*/true}, left);
  }
  // Rounds of 10 ms that sleep only if early, with work of those lengths.
  static Actor::Body IfEarly(std::vector<int> work) {
    return [work = std::move(work)](Actor& self) {
      Time next = Read(self, 101);
      for (const int length : work) {
        self.Work(Ms(length));
        next += Ms(10);
        if (Read(self, 102) < next) Until(self, next);
      }
    };
  }

  Thread& Add(const Actor::Body& body, Duration period = {},
              Duration deadline = {}) {
    Thread& thread = script_.Add(1, AtMs(0), body).thread();
    thread.parameters.period = period;
    thread.parameters.deadline = deadline;
    script_.kernel().FollowJobs(script_.process(), thread);
    return thread;
  }
  const Jobs& Run(Thread& thread) {
    script_.Run();
    script_.kernel().EndJobs(nullptr);
    return thread.jobs;
  }

  Script script_{2};
  int32_t units_ = 0;
};

TEST_F(PacingTest, ABreakBetweenTwoGridsIsNoJob) {
  const Jobs& jobs = Run(Add([](Actor& self) {
    for (int run = 0; run < 2; ++run) {
      IfEarly({1, 2, 3, 1, 2})(self);
      Pause(self, Ms(55));
    }
  }));
  EXPECT_EQ(jobs.misses(), 0);
  EXPECT_EQ(jobs.response_times().largest(), Ms(3));
}

TEST_F(PacingTest, ALongWaitInsideAJobIsAMissAlthoughTheGridMoves) {
  const Jobs& jobs = Run(Add([](Actor& self) {
    IfEarly({1, 2, 3, 1, 2})(self);
    Pause(self, Ms(55));
    Until(self, Read(self, 102) + Ms(10));
  }));
  EXPECT_EQ(jobs.misses(), 1);
}

TEST_F(PacingTest, ALateLoopWithAPauseInsideKeepsItsGrid) {
  const auto body = [](Actor& self) {
    for (int round = 1; round <= 10; ++round) {
      Pause(self, Ms(4));
      self.Work(Ms(8));
      self.next_rehearsals = {
          {Rehearsal::Outcome::kWaits, AtMs(10 * round), 500}};
      Read(self, 102);
      self.Work(Duration::Micros(100));
    }
  };
  EXPECT_EQ(Run(Add(body, /*period=*/Ms(10))).misses(), 10);
}

TEST_F(PacingTest, ALongPlainLoopStillSeesAnOverrun) {
  const Jobs& jobs = Run(Add([](Actor& self) {
    for (int round = 1; round <= 50; ++round) {
      Until(self, AtMs(10 * round));
      self.Work(Ms(round == 40 ? 25 : 1));
    }
  }));
  EXPECT_EQ(jobs.count(), 49);
  EXPECT_EQ(jobs.misses(), 2);
  EXPECT_EQ(jobs.response_times().largest(), Ms(25));
}

TEST_F(PacingTest, RoundsThatAreTooLateToSleepAreStillJobs) {
  const Jobs& jobs = Run(Add(IfEarly({1, 2, 3, 1, 25, 1, 1, 1, 1})));
  EXPECT_EQ(jobs.count(), 8);
  EXPECT_EQ(jobs.misses(), 2);
  EXPECT_EQ(jobs.response_times().largest(), Ms(25));
}

TEST_F(PacingTest, ALoopThatNeverSleepsIsReleasedOnItsDeclaredGrid) {
  const Jobs& jobs = Run(Add(IfEarly(std::vector(40, 12)), /*period=*/Ms(10)));
  EXPECT_EQ(jobs.misses(), 40);
  EXPECT_EQ(jobs.response_times().largest(), Ms(12 * 40 - 10 * 39));
}

TEST_F(PacingTest, WithoutAPeriodItIsADoubtIfItWouldHaveWaited) {
  Thread& late = Add([](Actor& self) {
    self.rehearsal = {Rehearsal::Outcome::kWaits, AtMs(30)};
    IfEarly(std::vector(40, 12))(self);
  });
  Thread& busy = Add(IfEarly(std::vector(40, 12)));
  Run(late);
  EXPECT_EQ(late.pacing->concerns().at(0).doubt, Doubt::kOverloadedLoop);
  EXPECT_TRUE(busy.pacing->concerns().empty());
}

TEST_F(PacingTest, PausesGiveJobsButNoDeadline) {
  const Jobs& jobs = Run(Add([](Actor& self) {
    for (int round = 0; round < 30; ++round) {
      self.Work(Ms(7));
      Pause(self, Ms(5));
    }
  }));
  EXPECT_EQ(jobs.count(), 29);
  EXPECT_EQ(jobs.response_times().largest(), Ms(7));
  EXPECT_FALSE(jobs.checked());
}

TEST_F(PacingTest, AnEventsJobIncludesItsTimeInTheQueueAndTheHandlersSleep) {
  Thread& handler = Add(
      [&](Actor& self) {
        for (int event = 0; event < 3; ++event) {
          TakeUnit(self, script_.Place(units_), {});
          Pause(self, Ms(1));
          self.Work(Ms(1));
        }
      },
      /*period=*/{}, /*deadline=*/Ms(5));
  Add([&](Actor& self) {
    self.Work(Ms(10));
    for (int event = 0; event < 3; ++event)
      PostUnit(self, script_.Place(units_));
  });
  const Jobs& jobs = Run(handler);
  EXPECT_EQ(jobs.count(), 3);
  EXPECT_EQ(jobs.response_times().largest(), Ms(6));
  EXPECT_EQ(jobs.misses(), 1);
}

TEST_F(PacingTest, AJobThatTheRunCutsOffCountsOnlyIfItIsOverdue) {
  const auto last_from = [](int release) {
    return [release](Actor& self) {
      for (int back = 30; back >= 0; back -= 10)
        Until(self, AtMs(release - back));
      self.Work(Ms(500));
    };
  };
  Thread& overdue = Add(last_from(985));
  Thread& in_time = Add(last_from(995));
  EXPECT_EQ(Run(overdue).misses(), 1);
  EXPECT_EQ(overdue.jobs.count(), 4);
  EXPECT_EQ(in_time.jobs.count(), 3);
}

}  // namespace

}  // namespace rtshim
