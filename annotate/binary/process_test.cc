#include "annotate/binary/process.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <csignal>

namespace rtshim::annotate {
namespace {

using ::testing::HasSubstr;

TEST(RunProcess, GivesTheStatusAsAShellDoes) {
  EXPECT_EQ(*RunProcess({"sh", "-c", "exit 3"}), 3);
  EXPECT_EQ(*RunProcess({"sh", "-c", "kill -TERM $$"}), 128 + SIGTERM);
}

TEST(Capture, GivesTheOutputOrElseTheErrors) {
  EXPECT_EQ(*Capture({"sh", "-c", "echo out; echo note >&2"}), "out\n");
  EXPECT_EQ(Capture({"sh", "-c", "echo out; echo why >&2; exit 1"})
                .status()
                .message(),
            "sh failed: why");
}

TEST(Capture, NamesThePackageOfAMissingTool) {
  EXPECT_THAT(Capture({"qemu-nonesuch"}).status().message(),
              HasSubstr("packages qemu-user"));
  EXPECT_THAT(Capture({"nonesuch"}).status().message(),
              HasSubstr("add it to PATH"));
}

}  // namespace
}  // namespace rtshim::annotate
