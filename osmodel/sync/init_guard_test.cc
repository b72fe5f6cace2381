#include "osmodel/sync/init_guard.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

using testing::ElementsAre;

TEST(InitGuardTest, TheNextThreadTriesAfterAFailureAndNoneAfterASuccess) {
  GuardState state{};
  std::vector<Time> began;
  Script script(3);
  for (int i = 0; i < 3; ++i) {
    script.Add(1, AtMs(i), [&](Actor& self) {
      if (!BeginInitialising(self, script.Place(state))) return;
      began.push_back(self.now());
      self.Work(Ms(5));
      EndInitialising(self, script.Place(state), /*done=*/began.size() == 2);
    });
  }
  script.Run();
  EXPECT_THAT(began, ElementsAre(AtMs(0), AtMs(5)));
}

}  // namespace

}  // namespace rtshim
