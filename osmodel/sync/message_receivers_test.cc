#include "osmodel/sync/message_receivers.h"

#include <gtest/gtest.h>

#include <utility>

#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

TEST(MessageReceiversTest, TheMostUrgentAtThatQueueGetsTheMessage) {
  MessageReceivers receivers;
  int got = 0;
  Script script;
  for (const auto& [priority, queue] : {std::pair(1, 7U), {2, 7U}, {3, 8U}}) {
    script.Add(priority, AtMs(0), [&, priority, queue](Actor& self) {
      MessageReceiver receiver{self.thread(), queue};
      receivers.Add(receiver);
      self.SleepUntil(AtMs(9));
      receivers.Remove(receiver);
      if (receiver.message) got = priority;
    });
  }
  script.Add(4, AtMs(1), [&](Actor& self) {
    EXPECT_FALSE(receivers.Pass(self, 6, {"lost", 0}));
    EXPECT_TRUE(receivers.Pass(self, 7, {"text", 0}));
  });
  script.Run();
  EXPECT_EQ(got, 2);
}

}  // namespace

}  // namespace rtshim
