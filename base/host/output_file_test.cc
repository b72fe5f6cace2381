#include "base/host/output_file.h"

#include <gtest/gtest.h>

#include <cerrno>
#include <filesystem>
#include <string>

#include "base/text.h"

namespace rtshim::host {
namespace {

std::string Contents(const std::string& path) {
  return ReadTextFile(path, 100).value();
}

TEST(OutputFileTest, CheckingLeavesTheFileAsItWas) {
  const std::string path = testing::TempDir() + "checked";
  ASSERT_EQ(WriteWhole(path, "old"), 0);
  EXPECT_EQ(CheckWritable(path), 0);
  EXPECT_EQ(Contents(path), "old");
  EXPECT_EQ(CheckWritable(testing::TempDir()), -EISDIR);
  EXPECT_EQ(CheckWritable(path + ".missing/file"), -ENOENT);
}

TEST(OutputFileTest, WritesThroughALink) {
  const std::string path = testing::TempDir() + "linked";
  std::filesystem::create_symlink(path, path + ".link");
  ASSERT_EQ(WriteWhole(path + ".link", "new"), 0);
  EXPECT_TRUE(std::filesystem::is_symlink(path + ".link"));
  EXPECT_EQ(Contents(path), "new");
}

}  // namespace
}  // namespace rtshim::host
