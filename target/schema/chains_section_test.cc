#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "target/loader.h"

namespace rtshim {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(ChainsSectionTest, AFileAndAnOverrideGiveListsThatPrintBack) {
  const Target target =
      *ParseTarget("[[chains]]\nname = 'a'\nthreads = ['x', 'y[12]']\n",
                   {"chains.b.threads=[\"x\", z]"});
  const Target again = *ParseTarget(TargetToToml(target), {});
  EXPECT_THAT(again.chains.at(0).threads, ElementsAre("x", "y[12]"));
  EXPECT_THAT(again.chains.at(1).threads, ElementsAre("x", "z"));
}

TEST(ChainsSectionTest, AChainNeedsThreadsAndANameOfItsOwn) {
  const auto error = [](const char* toml) {
    return ParseTarget(toml, {}).status().message();
  };
  EXPECT_THAT(error("[[chains]]\nname = 'a'\nthreads = []\n"),
              HasSubstr("'a' names no thread"));
  EXPECT_THAT(error("[[chains]]\nthreads = ['x']\n"),
              HasSubstr("needs a name"));
  EXPECT_THAT(
      error("[[chains]]\nname = 'a'\nthreads = 'x'\n[[chains]]\nname = 'a'\n"),
      HasSubstr("two chains"));
}

}  // namespace

}  // namespace rtshim
