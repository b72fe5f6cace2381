#include "annotate/pipeline/loops.h"

#include <gtest/gtest.h>

namespace rtshim::annotate {
namespace {

// 0, then an outer loop 1-2-3 round the inner loop 2, then 4.
TEST(Loops, FindsNestedLoopsAndTheirExits) {
  MachineGraph graph(5);
  graph[0].successors = {{1}};
  graph[1].successors = {{2}};
  graph[2].successors = {{2}, {3}};
  graph[3].successors = {{1}, {4}};
  const Loops loops(graph);
  EXPECT_EQ(loops.order(), (std::vector{0, 1, 2, 3, 4}));
  EXPECT_EQ(loops.Innermost(2), 2);
  EXPECT_EQ(loops.Innermost(3), 1);
  EXPECT_EQ(loops.Innermost(4), Loops::kNone);
  EXPECT_TRUE(loops.HasInnerLoop(1));
  EXPECT_FALSE(loops.HasInnerLoop(2));
  EXPECT_TRUE(loops.IsBackEdge(3, 1));
  EXPECT_TRUE(loops.Leaves(2, 3));
  EXPECT_TRUE(loops.Leaves(3, 4));
  EXPECT_FALSE(loops.Leaves(1, 2));
}

}  // namespace
}  // namespace rtshim::annotate
