#include "hal/cosim/member.h"

#include <gtest/gtest.h>

#include <chrono>
#include <fstream>
#include <memory>
#include <stdexcept>
#include <thread>

namespace rtshim {
namespace {

Time AtNs(int64_t n) { return Time() + Duration::Nanos(n); }

class Host final : public MemberHost {
  int64_t HostNanos() override {
    return std::chrono::steady_clock::now().time_since_epoch().count();
  }
  void Fail(const std::string& message) override {
    throw std::runtime_error(message);
  }
};

class MemberTest : public testing::Test {
 protected:
  MemberTest() {
    plan_.settings.processors = 2;
    plan_.settings.path =
        testing::TempDir() + "/" +
        testing::UnitTest::GetInstance()->current_test_info()->name();
  }

  Seating Seat(int processor) {
    plan_.settings.processor = processor;
    return SeatProcessor(plan_);
  }

  // When processor 1 gets what processor 0 sends at 1234 ns.
  Time Delivery() {
    Member sender(Seat(0), host_);
    Member receiver(Seat(1), host_);
    const std::jthread other([&] {
      EXPECT_GE(sender.Advance(AtNs(1234)), AtNs(1234));
      sender.Send(1, {.kind = Message::Kind::kRaise}, AtNs(1234));
      sender.Leave(AtNs(1234));
    });
    const Time safe = receiver.Advance(AtNs(1'000'000));
    EXPECT_GE(safe, receiver.next_due());
    return receiver.TakeNext().due;
  }

  Host host_;
  SegmentPlan plan_;
};

TEST_F(MemberTest, AMessageTakesTheLatency) {
  EXPECT_EQ(Delivery(), AtNs(1244));
}

TEST_F(MemberTest, AnInterruptCheckRoundsUp) {
  plan_.settings.interrupt_check = Duration::Nanos(500);
  EXPECT_EQ(Delivery(), AtNs(1500));
}

TEST_F(MemberTest, TurnsGoByTimeAndThenByNumber) {
  std::vector<int> order;
  Member first(Seat(0), host_);
  Member second(Seat(1), host_);
  const auto run = [&](Member& member, int mark, int step) {
    for (int time = step; time <= 6; time += step) {
      member.AwaitTurn(AtNs(time));
      order.push_back(mark + time);
    }
    member.Leave(AtNs(6));
  };
  std::thread other([&] { run(second, 20, 2); });
  run(first, 10, 3);
  other.join();
  EXPECT_EQ(order, (std::vector{22, 13, 24, 16, 26}));
}

TEST_F(MemberTest, AFailureReachesTheOthers) {
  Member first(Seat(0), host_);
  Member second(Seat(1), host_);
  second.Leave(Time(), "crashed");
  EXPECT_THROW(first.Advance(AtNs(100)), std::runtime_error);
}

TEST_F(MemberTest, RefusesWhatDoesNotFit) {
  ASSERT_NE(Seat(0).segment, nullptr);
  EXPECT_NE(Seat(0).error.find("another run is processor 0"),
            std::string::npos);
  ++plan_.fingerprint;
  EXPECT_NE(Seat(1).error.find("other [backplane] settings"),
            std::string::npos);
  plan_.settings.path += ".txt";
  std::ofstream(plan_.settings.path) << "notes";
  EXPECT_NE(Seat(0).error.find("is not a backplane"), std::string::npos);
  std::string text;
  std::ifstream(plan_.settings.path) >> text;
  EXPECT_EQ(text, "notes");
}

}  // namespace
}  // namespace rtshim
