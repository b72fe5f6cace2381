#include "osmodel/signals/delivery.h"

#include <gtest/gtest.h>

#include <cstdint>

#include "osmodel/signals/signal_calls.h"
#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

constexpr int kUser = 10;

// Sends itself a signal with these flags, and gives the mask in the handler.
SignalSet MaskInHandler(Script& script, uint64_t flags, Delivered expected) {
  script.Catch(kUser, flags);
  const Actor& actor = script.Add(1, AtMs(0), [=](Actor& self) {
    SendSignal(self, nullptr, {.number = kUser});
    EXPECT_EQ(DeliverSignals(self), expected);
  });
  script.Run();
  EXPECT_EQ(actor.thread().blocked_signals, 0);
  return actor.handled.at(0).second;
}

TEST(DeliveryTest, ASignalIsBlockedInItsOwnHandler) {
  Script script;
  EXPECT_EQ(MaskInHandler(script, SignalAction::kRestarts,
                          Delivered::kRestartingHandler),
            SignalBit(kUser));
  EXPECT_TRUE(script.signals().action(kUser).is_caught());
}

TEST(DeliveryTest, AHandlerMayNestAndBeForOneUse) {
  Script script;
  EXPECT_EQ(MaskInHandler(script, SignalAction::kNests | SignalAction::kOnce,
                          Delivered::kHandler),
            0);
  EXPECT_FALSE(script.signals().action(kUser).is_caught());
}

}  // namespace

}  // namespace rtshim
