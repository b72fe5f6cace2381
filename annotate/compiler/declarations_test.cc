#include "annotate/compiler/declarations.h"

#include <gtest/gtest.h>

#include <string>

namespace rtshim::annotate {
namespace {

// A function's name ends in "()", and a definition's in "{}".
std::string NamesIn(std::string_view text) {
  std::string names;
  const SourceText source = Tokenize(text);
  for (const Declaration& declaration : FindDeclarations(source)) {
    for (const std::string_view name : declaration.names) {
      names.append(name).append(declaration.is_function ? "()" : "");
      names.append(declaration.body.empty() ? " " : "{} ");
    }
  }
  return names;
}

TEST(Declarations, FindsVariablesAndTypes) {
  EXPECT_EQ(NamesIn("static size_t a = b < c, d[N] = {e, f};"), "a d ");
  EXPECT_EQ(NamesIn("typedef real v4 __attribute__((vector_size(16)));"),
            "v4 ");
  EXPECT_EQ(NamesIn("using P = std::pair<size_t, T>; map<K, V> m{n};"), "P m ");
  EXPECT_EQ(NamesIn("size_t (*hook)(item_t a, item_t b);"), "hook ");
  EXPECT_EQ(NamesIn("enum { kA = N, kB };"), "kA kB ");
  EXPECT_EQ(NamesIn("typedef struct node { T x; } node_t;"), "x node node_t ");
}

TEST(Declarations, FindsFunctionsButNotWhatIsInThem) {
  EXPECT_EQ(NamesIn("struct s* f(T a) { T b; } int g(T c);"), "f(){} g() ");
  EXPECT_EQ(NamesIn("namespace n { class C : B { public: T f() const {} }; }"),
            "f(){} C ");
  EXPECT_EQ(NamesIn("TEST(A, B) { T c; } static_assert(D);"), "");
}

}  // namespace
}  // namespace rtshim::annotate
