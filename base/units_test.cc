#include "base/units.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace rtshim {
namespace {

using ::testing::HasSubstr;

TEST(ParseDuration, ReadsWhatPeopleType) {
  for (const char* text :
       {"10us", "10 µs", "10 μs", " 10 US ", "10\xB5s", "0.01 ms", "0,01ms",
        ".01 msec", "1e4 ns", "1E-5 s", "10_000 ns", "10\u00A0microseconds"}) {
    EXPECT_EQ(ParseDuration(text).value_or(Duration()), Duration::Micros(10))
        << text;
  }
  EXPECT_EQ(*ParseDuration("0"), Duration());
  EXPECT_EQ(*ParseDuration("1.5 h"), Duration::Seconds(5400));
  EXPECT_EQ(*ParseDuration("1200 cycles", Frequency(1'200'000'000)),
            Duration::Micros(1));
}

TEST(ParseDuration, NamesTheCause) {
  for (const auto& [text, cause] : {
           std::pair{"10", "no unit"},
           {"1,500 us", "ambiguous"},
           {"-1 ms", "negative"},
           {"1e30 s", "too large"},
           {"99999999999999999999999999999999999999999999 h", "too large"},
           {"1e-30 s", "too small"},
           {"1 m", "not a time"},
           {"5 cycles", "not a time"},
           {"", "not a time"},
       }) {
    EXPECT_THAT(ParseDuration(text).status().message(), HasSubstr(cause));
  }
}

TEST(ParseFrequency, ReadsWhatPeopleType) {
  for (const char* text : {"1.2GHz", "1200 mhz", "1,2 GHZ", "1.2e9 Hz"}) {
    EXPECT_EQ(ParseFrequency(text)->hertz(), 1'200'000'000) << text;
  }
  EXPECT_FALSE(ParseFrequency("1200").ok());
  EXPECT_FALSE(ParseFrequency("0 Hz").ok());
}

TEST(ParseByteSize, CountsInPowersOfTwo) {
  for (const char* text : {"32K", "32 KiB", "32kb", "32768"}) {
    EXPECT_EQ(ParseByteSize(text).value_or(0), 32768) << text;
  }
}

TEST(Format, KeepsFourDigitsForPeople) {
  EXPECT_EQ(FormatDuration(Duration::Nanos(1'234'567)), "1.235 ms");
  EXPECT_EQ(FormatDuration(Duration::Nanos(999'960)), "1 ms");
  EXPECT_EQ(FormatDuration(Duration::Nanos(-1500)), "-1.5 us");
  EXPECT_EQ(FormatDuration(Duration::Seconds(86'401)), "86401 s");
  EXPECT_EQ(FormatDuration(Duration()), "0 s");
}

TEST(Format, LosesNothingForFiles) {
  for (int64_t picos = 1; picos < int64_t{1} << 61; picos = picos * 3 + 1) {
    const Duration duration = Duration::Picos(picos);
    EXPECT_EQ(*ParseDuration(FormatDurationExactly(duration)), duration);
  }
  EXPECT_EQ(FormatFrequency(Frequency(1'050'000'000)), "1.05 GHz");
  EXPECT_EQ(FormatByteSize(1536 << 10), "1536 KiB");
}

}  // namespace
}  // namespace rtshim
