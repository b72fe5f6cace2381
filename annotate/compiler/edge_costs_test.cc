#include "annotate/compiler/edge_costs.h"

#include <gtest/gtest.h>

#include <vector>

#include "annotate/binary/test_assembler.h"
#include "annotate/pipeline/machine_graph.h"

namespace rtshim::annotate {
namespace {

// IR block 0 goes to 2, either at once or through 1.
const SourceGraph kTriangle = {{{2, 0.25}, {1, 0.75}}, {{2, 0.75}}, {}};

TEST(EdgeCosts, AnEdgeCostsTheCodeUpToTheNextMark) {
  const std::vector<Instruction> code =
      Assemble(Isa::kAarch64, "nop; cbz x0, 1f; nop; nop; nop; 1: ret");
  const BlockLayout blocks[] = {{0, {{0, 0}}, {{2, 0.25}, {1, 0.75}}},
                                {8, {{1, 8}}, {{2, 1}}},
                                {20, {{2, 20}}, {}}};
  const MachineGraph graph = BuildMachineGraph(blocks, code);
  MachineWalk walk(kTriangle, graph);
  EdgeCosts costs(kTriangle, walk);
  EXPECT_EQ(costs.Of(0).edges[0].cost.instructions, 2);
  EXPECT_EQ(costs.Of(0).edges[1].cost.instructions, 2);
  EXPECT_EQ(costs.Of(1).edges[0].cost.instructions, 3);
  EXPECT_EQ(costs.Of(2).exit.instructions, 1);
}

TEST(EdgeCosts, ABlockThatBecameAConditionalMoveCostsTheSameEitherWay) {
  const std::vector<Instruction> code =
      Assemble(Isa::kAarch64, "cmp x0, #0; csel x0, x1, x2, eq; ret");
  const BlockLayout blocks[] = {{0, {{0, 0}, {2, 8}}, {}}};
  const MachineGraph graph = BuildMachineGraph(blocks, code);
  MachineWalk walk(kTriangle, graph);
  EdgeCosts costs(kTriangle, walk);
  EXPECT_EQ(costs.Of(0).edges[0].cost.instructions, 2);
  EXPECT_EQ(
      (costs.Of(0).edges[1].cost + costs.Of(1).edges[0].cost).instructions, 2);
}

}  // namespace
}  // namespace rtshim::annotate
