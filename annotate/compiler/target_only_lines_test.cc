#include "annotate/compiler/target_only_lines.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

namespace rtshim::annotate {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

std::vector<std::set<int>> LinesOfEach(const std::vector<SourceFile>& files) {
  return FindTargetOnlyLines(files, {.target = {"NEON"}, .host = {"SSE"}});
}

std::set<int> LinesOf(std::string_view text) {
  return LinesOfEach({{Tokenize(text)}})[0];
}

TEST(TargetOnlyLines, AreThoseFromTheFirstBranchThatDiffers) {
  EXPECT_THAT(LinesOf("#if A\n\n#elif NEON\n#else\n#endif\n\n"),
              ElementsAre(3, 4, 5));
  EXPECT_THAT(LinesOf("\n#ifndef SSE\n#endif\n"), ElementsAre(2, 3));
}

TEST(TargetOnlyLines, LeaveOutWhatBothCompilersRead) {
  EXPECT_THAT(LinesOf("#if defined(SSE) || defined(NEON)\n#endif"), IsEmpty());
  EXPECT_THAT(LinesOf("#if SSE || !NEON\n#endif"), ElementsAre(1, 2));
  EXPECT_THAT(LinesOf("#if A // NEON\n#endif\nint NEON;"), IsEmpty());
}

TEST(TargetOnlyLines, FollowMacrosAndTypes) {
  EXPECT_THAT(LinesOf(R"(#if NEON
    #define WIDTH 4
    #endif
    #define TWICE (2 * WIDTH)
    typedef float row[TWICE];
    void Other(void) {}
    void Use(void) {
      row r;
    }
    #if WIDTH > 1
    #endif)"),
              ElementsAre(1, 2, 3, 5, 8, 10, 11));
}

TEST(TargetOnlyLines, FollowFallbacksButNotTheCallersOfTheirCallers) {
  EXPECT_THAT(LinesOf(R"(#ifndef NEON
    void Fallback(void) { Log(); }
    #endif
    void Caller(void) { Fallback(); }
    void Other(void) { Caller(); Log(); })"),
              ElementsAre(1, 2, 3, 4));
}

TEST(TargetOnlyLines, FollowLocalsAndChosenFunctions) {
  EXPECT_THAT(LinesOf(R"(void Fast(void);
    void Start(void) {
    #if NEON
      int step = 4; filter = Fast; count = 1;
    #endif
      Use(step);
    }
    void Other(int step) { count++; }
    void Job(void) { filter(); })"),
              ElementsAre(3, 4, 5, 6, 9));
}

TEST(TargetOnlyLines, TakeInAHeaderThatOnlyOneCompilerReads) {
  const auto lines = LinesOfEach(
      {{Tokenize("#if NEON\n#include <a>\n#include <b>\n#endif\n#include <b>\n"
                 "int f() { return A(); }\nint g() { return B(); }"),
        {{2, 1}, {3, 2}, {5, 2}}},
       {Tokenize("int A();")},
       {Tokenize("int B();")}});
  EXPECT_THAT(lines, ElementsAre(ElementsAre(1, 2, 3, 4, 6), ElementsAre(1),
                                 IsEmpty()));
}

}  // namespace
}  // namespace rtshim::annotate
