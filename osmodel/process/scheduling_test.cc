#include "osmodel/process/scheduling.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cstdint>
#include <vector>

#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

SchedulingAttributes Reservation(uint64_t percent) {
  return {.policy = LinuxPolicy::kDeadline,
          .runtime = percent * 100'000,
          .deadline = 10'000'000};
}

TEST(SchedulingTest, ReservationsAreAdmittedUpToLinuxsShare) {
  Script script;
  std::vector<Error> errors;
  for (const uint64_t percent : {60, 36, 35}) {
    script.Add(1, AtMs(0), [&, percent](Actor& self) {
      errors.push_back(
          SetAttributes(self, self.thread(), Reservation(percent)));
      self.SleepUntil(AtMs(9));
    });
  }
  script.Run();
  EXPECT_THAT(errors,
              testing::ElementsAre(Error::kNone, Error::kBusy, Error::kNone));
}

TEST(SchedulingTest, RefusesWhatLinuxRefuses) {
  Script script;
  const Actor& actor = script.Add(5, AtMs(0), [](Actor& self) {
    for (const SchedulingAttributes& wrong :
         {Reservation(101), Reservation(0),
          SchedulingAttributes{.policy = LinuxPolicy::kFifo, .priority = 100},
          SchedulingAttributes{.policy = LinuxPolicy::kOther, .priority = 1},
          SchedulingAttributes{.policy = LinuxPolicy{4}}}) {
      EXPECT_EQ(SetAttributes(self, self.thread(), wrong), Error::kInvalid);
    }
    EXPECT_EQ(SetAffinity(self, self.thread(), {}), Error::kInvalid);
    SetNice(self, self.thread(), 99);
  });
  script.Run();
  EXPECT_EQ(AttributesOf(actor.thread()).priority, 5);
  EXPECT_EQ(AttributesOf(actor.thread()).nice, 19);
}

}  // namespace

}  // namespace rtshim
