#include "base/text.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace rtshim {
namespace {

using ::testing::HasSubstr;
using namespace std::string_view_literals;

TEST(DecodeText, GivesUtf8ForEveryEncoding) {
  for (const std::string_view bytes : {
           "1 µs\n"sv,
           "\xEF\xBB\xBF"
           "1 µs\r\n"sv,
           "1\xA0\xB5s\r"sv,
           "1 µs\r\n\x1A"sv,
           "\xFF\xFE"
           "1\0 \0\xB5\0s\0\r\0\n\0"sv,
           "\xFE\xFF\0"
           "1\0 \0\xB5\0s\0\n"sv,
           "1\0 \0\xB5\0s\0\n\0"sv,
           "\0"
           "1\0 \0\xB5\0s\0\n"sv,
       }) {
    EXPECT_EQ(DecodeText(bytes).value_or("refused"), "1 µs\n");
  }
}

TEST(DecodeText, JoinsSurrogatePairs) {
  EXPECT_EQ(*DecodeText("\xFF\xFE\x3D\xD8\x00\xDE"sv), "\U0001F600");
  EXPECT_EQ(*DecodeText("\xFF\xFE\x3D\xD8x\0"sv), "\uFFFDx");
}

TEST(DecodeText, RefusesBinaryData) {
  EXPECT_FALSE(DecodeText("\177ELF\2\1\1\0\0"sv).ok());
  EXPECT_FALSE(DecodeText("\xFF\xFEx\0y"sv).ok());
}

TEST(ReadTextFile, NamesTheFileAndTheCause) {
  EXPECT_THAT(ReadTextFile("/", 1024).status().message(),
              HasSubstr("/: Is a directory"));
  EXPECT_THAT(ReadTextFile("/dev/zero", 1024).status().message(),
              HasSubstr("limit of 1 KiB"));
}

TEST(Quoted, StaysShortAndOnOneLine) {
  EXPECT_EQ(Quoted("a\nb"), "'a b'");
  EXPECT_LT(Quoted(std::string(1000, 'x')).size(), 130);
}

}  // namespace
}  // namespace rtshim
