#include "annotate/binary/block_timing.h"

#include <algorithm>

#include "annotate/pipeline/flow_timing.h"

namespace rtshim::annotate {

void TimeBlocks(const CoreTable& table, std::vector<BasicBlock>& blocks) {
  MachineGraph graph(blocks.size());
  for (size_t i = 0; i < blocks.size(); ++i) {
    const BasicBlock& block = blocks[i];
    graph[i].code = block.code;
    std::vector<Edge>& edges = graph[i].successors;
    for (const uint64_t address : block.successors) {
      const auto to =
          std::ranges::lower_bound(blocks, address, {}, &BasicBlock::address);
      if (to == blocks.end() || to->address() != address) continue;
      edges.insert(
          address == block.code.back().destination ? edges.begin()
                                                   : edges.end(),
          {.to = static_cast<int>(to - blocks.begin()),
           .weight = 1 / static_cast<double>(block.successors.size())});
    }
  }
  std::vector<std::vector<InstructionTiming>> timings =
      TimeOnPipeline(table, graph);
  for (size_t i = 0; i < blocks.size(); ++i) {
    blocks[i].delay.cycles = graph[i].cost.cycles;
    blocks[i].timings = std::move(timings[i]);
    for (const Edge& edge : graph[i].successors) {
      blocks[i].edge_cycles[blocks[edge.to].address()] = edge.cycles;
    }
  }
}

}  // namespace rtshim::annotate
