#include "annotate/driver/invocation.h"

#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>
#include <gtest/gtest.h>

#include <string>

namespace rtshim::annotate {
namespace {

StatusOr<Invocation> Parse(const char* line) {
  return ParseInvocation(absl::StrSplit(line, ' '));
}

std::string ForClang(const char* line) {
  return absl::StrJoin(Parse(line)->arguments, " ");
}

TEST(Invocation, LinksOnlyWithALinkableInputAndNoFlagThatStopsIt) {
  for (const char* line : {"a.c", "a.o -o app", "-lm", "-l m", "-x c -"}) {
    EXPECT_TRUE(Parse(line)->links) << line;
  }
  for (const char* line :
       {"-c a.c", "-E a.c", "--version", "a.h", "-x c-header a", "-I a.c"}) {
    EXPECT_FALSE(Parse(line)->links) << line;
  }
}

TEST(Invocation, TellsThePluginWhereHeadersAre) {
  EXPECT_EQ(Parse("-Ia -I b -iquote c -include d.h e.c")->options.include_path,
            "a\nb\nc\n");
}

TEST(Invocation, DropsWhatOnlyGccOrACrossCompilerTakes) {
  EXPECT_EQ(ForClang("-O2 -fno-ipa-sra --param x=1 -mcpu=cortex-a53 -flto=auto "
                     "-fPIC -msse2 a.c"),
            "-O2 -fPIC -msse2 a.c");
}

TEST(Invocation, AFlagsValueIsNoFlag) {
  EXPECT_EQ(ForClang("-Xlinker -static -o -flto a.c"),
            "-Xlinker -static -o -flto a.c");
  EXPECT_TRUE(Parse("-static a.c")->asked_for_static);
  EXPECT_EQ(ForClang("-static a.c"), "a.c");
}

TEST(Invocation, DropsHeadersFromALinkOnly) {
  EXPECT_EQ(ForClang("a.h a.c b.hpp"), "a.c");
  EXPECT_EQ(ForClang("-c a.h a.c"), "-c a.h a.c");
}

TEST(Invocation, TheLastOfTwoSwitchesCounts) {
  const Options options =
      Parse("-funroll-loops -fno-unroll-loops -ftree-vectorize")->options;
  EXPECT_EQ(options.unroll_loops, false);
  EXPECT_EQ(options.vectorize_loops, true);
  EXPECT_EQ(options.omit_frame_pointer, std::nullopt);
}

TEST(Invocation, TakesItsOwnFlagsAndTheOutput) {
  const Invocation invocation =
      *Parse("--rtshim-target=a=b.toml --rtshim-target-binary=t -oapp a.c");
  EXPECT_EQ(invocation.target, "a=b.toml");
  EXPECT_EQ(invocation.target_binary, "t");
  EXPECT_EQ(invocation.output, "app");
  EXPECT_EQ(invocation.arguments.size(), 2);
  for (const char* line : {"--rtshim-target", "--rtshim-tagret=x", "-m32"}) {
    EXPECT_FALSE(Parse(line).ok()) << line;
  }
}

}  // namespace
}  // namespace rtshim::annotate
