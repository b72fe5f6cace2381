#include "annotate/pipeline/machine_graph.h"

#include <algorithm>

namespace rtshim::annotate {
namespace {

constexpr double kLeastWeight = 1e-6;

void Normalize(std::vector<Edge>& edges) {
  double total = 0;
  for (Edge& edge : edges) {
    edge.weight = std::max(edge.weight, kLeastWeight);
    total += edge.weight;
  }
  for (Edge& edge : edges) edge.weight /= total;
}

// Node `index` exists already; the block's further nodes are appended.
void AddBlock(std::span<const BlockLayout> blocks, int index,
              std::span<const Instruction> code, MachineGraph& graph) {
  std::vector<Edge> open = blocks[index].successors;
  std::span<const BlockLayout::Mark> marks = blocks[index].marks;
  int node = index;
  size_t begin = 0;
  const auto close = [&](size_t end) {
    graph[node].code = code.subspan(begin, end - begin);
    graph[node].cost = Delay(graph[node].code);
    begin = end;
  };
  const auto continue_in_new_node = [&](double weight) {
    const auto next = static_cast<int>(graph.size());
    graph[node].successors.push_back({.to = next, .weight = weight});
    Normalize(graph[node].successors);
    graph.emplace_back();
    node = next;
  };
  const auto place_mark = [&](size_t at) {
    if (at != begin || graph[node].mark != MachineNode::kNoMark) {
      close(at);
      continue_in_new_node(1);
    }
    graph[node].mark = marks.front().block;
    marks = marks.subspan(1);
  };

  size_t end = 0;
  while (end < code.size()) {
    const Instruction& instruction = code[end];
    while (!marks.empty() && marks.front().address <= instruction.address) {
      place_mark(end);
    }
    ++end;
    if (instruction.flow == Flow::kNext || instruction.flow == Flow::kCall) {
      continue;
    }
    // What follows any other jump is padding that never runs.
    if (instruction.flow != Flow::kConditionalJump) break;
    const auto taken = std::ranges::find_if(open, [&](const Edge& edge) {
      return blocks[edge.to].address == instruction.destination;
    });
    if (taken == open.end() || open.size() == 1) continue;
    close(end);
    graph[node].successors.push_back(*taken);
    // Some floating-point conditions take two jumps to the same place.
    if (end < code.size() && code[end].flow == Flow::kConditionalJump &&
        code[end].destination == instruction.destination) {
      graph[node].successors.back().weight = taken->weight /= 2;
    } else {
      open.erase(taken);
    }
    double rest = 0;
    for (const Edge& edge : open) rest += edge.weight;
    continue_in_new_node(rest);
  }
  while (!marks.empty()) place_mark(end);
  close(end);
  Normalize(open);
  graph[node].successors = open;
}

}  // namespace

MachineGraph BuildMachineGraph(std::span<const BlockLayout> blocks,
                               std::span<const Instruction> code) {
  MachineGraph graph(blocks.size());
  const auto position = [&](size_t block) {
    return block == blocks.size()
               ? code.end()
               : std::ranges::lower_bound(code, blocks[block].address, {},
                                          &Instruction::address);
  };
  for (size_t i = 0; i < blocks.size(); ++i) {
    AddBlock(blocks, static_cast<int>(i), {position(i), position(i + 1)},
             graph);
  }
  return graph;
}

}  // namespace rtshim::annotate
