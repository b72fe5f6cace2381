#include "annotate/compiler/source_text.h"

#include <gtest/gtest.h>

#include <string>

namespace rtshim::annotate {
namespace {

std::string Joined(const std::vector<Token>& tokens) {
  std::string text;
  for (const Token& token : tokens) text.append(token.text).push_back('~');
  return text;
}

TEST(SourceText, SkipsCommentsAndKeepsLiteralsWhole) {
  const SourceText source = Tokenize(
      "a /* {\n#if b */ == \"}\\\"\" // c\n1'000 R\"x(\n)\")x\" '{' d");
  EXPECT_EQ(Joined(source.code), "a~==~\"}\\\"\"~1'000~R\"x(\n)\")x\"~'{'~d~");
  EXPECT_EQ(source.code.back().line, 4);
  EXPECT_TRUE(source.directives.empty());
}

TEST(SourceText, JoinsTheLinesOfADirective) {
  const SourceText source = Tokenize("# if A \\\n || B\n#include <a/b.h>\nc");
  ASSERT_EQ(source.directives.size(), 2);
  EXPECT_EQ(Joined(source.directives[0]), "if~A~|~|~B~");
  EXPECT_EQ(source.directives[0].back().line, 2);
  EXPECT_EQ(Joined(source.directives[1]), "include~<a/b.h>~");
  EXPECT_EQ(Joined(source.code), "c~");
}

TEST(SourceText, MatchesBracesThatEachBranchOpens) {
  const SourceText source = Tokenize(
      "f()\n{\n#if A\nif (a) {\n#else\nif (b) {\n#endif\n}\n}\ng() {}");
  EXPECT_EQ(source.EndOfBlockFrom(1), 9);
  EXPECT_EQ(source.EndOfBlockFrom(6), 8);
}

TEST(SourceText, EndsWhatTheTextLeavesOpen) {
  for (const char* text :
       {"{ /* a", "{ \"a\\", "{ R\"", "{ R\"a(", "}{\n#else"})
    EXPECT_EQ(Tokenize(text).EndOfBlockFrom(1), 1) << text;
}

}  // namespace
}  // namespace rtshim::annotate
