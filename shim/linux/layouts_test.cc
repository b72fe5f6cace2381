#include "shim/linux/layouts.h"

#include <gtest/gtest.h>
#include <linux/futex.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/sysinfo.h>
#include <sys/time.h>

#include <array>
#include <cstddef>
#include <cstdint>

namespace rtshim {
namespace {

template <typename T>
size_t SizeWithWordsOf(int word_size) {
  T value{};
  Fields fields(Fields::Mode::kMeasure, word_size, nullptr);
  Describe(fields, value);
  return fields.size();
}

template <typename T, typename Bytes>
T ReadFrom(Bytes bytes, int word_size) {
  T value{};
  Fields fields(Fields::Mode::kRead, word_size,
                reinterpret_cast<char*>(&bytes));
  Describe(fields, value);
  return value;
}

TEST(LayoutsTest, HaveTheHostsSizesWithItsWords) {
  EXPECT_EQ(SizeWithWordsOf<TimerSetting>(8), sizeof(itimerspec));
  EXPECT_EQ(SizeWithWordsOf<itimerval>(8), sizeof(itimerval));
  EXPECT_EQ(SizeWithWordsOf<SignalStack>(8), sizeof(stack_t));
  EXPECT_EQ(SizeWithWordsOf<MessageHeader>(8), sizeof(msghdr));
  EXPECT_EQ(SizeWithWordsOf<RobustListHead>(8), sizeof(robust_list_head));
  EXPECT_EQ(SizeWithWordsOf<WordLimit>(8), sizeof(rlimit));
  EXPECT_EQ(SizeWithWordsOf<rusage>(8), sizeof(rusage));
  EXPECT_EQ(SizeWithWordsOf<tms>(8), sizeof(tms));
}

TEST(LayoutsTest, FindTheHostsFieldsBehindPadding) {
  msghdr message{};
  message.msg_iovlen = 3;
  message.msg_flags = -5;
  EXPECT_EQ(ReadFrom<MessageHeader>(message, 8).buffer_count, 3);
  EXPECT_EQ(ReadFrom<MessageHeader>(message, 8).flags, -5);

  sigevent event{};
  event.sigev_notify = SIGEV_THREAD_ID;
  event._sigev_un._tid = 42;
  EXPECT_EQ(ReadFrom<SignalEvent>(event, 8).notify, SIGEV_THREAD_ID);
  EXPECT_EQ(ReadFrom<SignalEvent>(event, 8).tid, 42);

  struct sysinfo info{};
  info.procs = 7;
  EXPECT_EQ(ReadFrom<SystemInfo>(info, 8).processes, 7);

  timex adjustment{};
  adjustment.tai = 37;
  EXPECT_EQ(ReadFrom<timex>(adjustment, 8).tai, 37);
}

TEST(LayoutsTest, ShortWordsAreExtendedByTheirType) {
  const auto head =
      ReadFrom<RobustListHead>(std::array<int32_t, 3>{-4, -20, 0}, 4);
  EXPECT_EQ(head.first, 0xffff'fffc);
  EXPECT_EQ(head.futex_offset, -20);
  EXPECT_EQ(
      ReadFrom<SignalAction>(std::array<uint32_t, 5>{0, 0, 0, 1, 2}, 4).mask,
      0x2'0000'0001);
}

}  // namespace

}  // namespace rtshim
