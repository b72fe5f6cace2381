#include "annotate/driver/response_files.h"

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "annotate/binary/process.h"

namespace rtshim::annotate {
namespace {

using Words = std::vector<std::string>;

Words Expand(const std::string& text) {
  const MemoryFile file;
  file.Write(text);
  return *ExpandResponseFiles({"@" + file.path()});
}

TEST(ResponseFiles, FollowQuotesAndBackslashes) {
  EXPECT_EQ(Expand("a\r\n\t'b \"c' d\\ e f\"g h\"i \"\""),
            (Words{"a", "b \"c", "d e", "fg hi", ""}));
}

TEST(ResponseFiles, WrittenTextReadsBackTheSame) {
  const Words words = {"", "a b", "\\", "\"'", "two\nlines"};
  EXPECT_EQ(Expand(ResponseFileText(words)), words);
}

TEST(ResponseFiles, NestAndKeepWhatCannotBeRead) {
  const MemoryFile inner;
  inner.Write("b c");
  EXPECT_EQ(Expand("a @" + inner.path() + " @nonesuch"),
            (Words{"a", "b", "c", "@nonesuch"}));
}

TEST(ResponseFiles, ACycleIsRefused) {
  const MemoryFile file;
  file.Write("@" + file.path());
  EXPECT_FALSE(ExpandResponseFiles({"@" + file.path()}).ok());
}

}  // namespace
}  // namespace rtshim::annotate
