#include "annotate/compiler/edge_costs.h"

#include <algorithm>
#include <ranges>

namespace rtshim::annotate {
namespace {

// Copies of a block run into the same code again within a few blocks.
constexpr int kMaxLookahead = 12;

}  // namespace

EdgeCosts::EdgeCosts(const SourceGraph& source, MachineWalk& walk)
    : source_(source),
      walk_(walk),
      usual_positions_(source.size(), 0),
      predecessors_(source.size()) {
  FindUsualPositions();
}

// The first round sees only forward edges; the second, back edges too.
void EdgeCosts::FindUsualPositions() {
  std::vector<std::vector<double>> weights(source_.size());
  for (int block = 0; block < std::ssize(source_); ++block) {
    for (const Edge& edge : source_[block]) {
      predecessors_[edge.to].push_back(block);
      weights[edge.to].push_back(edge.weight);
    }
  }
  for (int round = 0; round < 3; ++round) {
    for (int block = 1; block < std::ssize(source_); ++block) {
      Shares shares;
      for (size_t i = 0; i < predecessors_[block].size(); ++i) {
        const int from = predecessors_[block][i];
        if (round == 0 && from >= block) continue;
        shares[walk_.Go(usual_positions_[from], from, block).position] +=
            weights[block][i];
      }
      if (shares.empty()) continue;
      usual_positions_[block] =
          std::ranges::max_element(shares, {}, &Shares::value_type::second)
              ->first;
    }
  }
}

// Of equally likely successors the last, since a switch has its default first.
int EdgeCosts::Likeliest(int block) const {
  if (source_[block].empty()) return MachineWalk::kExit;
  return std::ranges::max(source_[block] | std::views::reverse, {},
                          &Edge::weight)
      .to;
}

Cost EdgeCosts::Offset(int block, int position) {
  if (block == MachineWalk::kExit || position == usual_positions_[block])
    return {};
  const auto [entry, is_new] = offsets_.try_emplace({block, position});
  if (!is_new) return entry->second;
  int usual = usual_positions_[block];
  for (int i = 0; i < kMaxLookahead && position != usual; ++i) {
    const int next = Likeliest(block);
    const MachineWalk::Step step = walk_.Go(position, block, next);
    const MachineWalk::Step usual_step = walk_.Go(usual, block, next);
    entry->second += step.cost - usual_step.cost;
    position = step.position;
    usual = usual_step.position;
    block = next;
  }
  return entry->second;
}

Cost EdgeCosts::Leave(int block, int position, int to) {
  const MachineWalk::Step step = walk_.Go(position, block, to);
  return (step.cost + Offset(to, step.position) - Offset(block, position))
      .Rounded();
}

BlockCost EdgeCosts::Of(int block) {
  BlockCost result;
  result.usual_position = usual_positions_[block];
  if (source_[block].empty()) {
    result.exit = Leave(block, result.usual_position, MachineWalk::kExit);
  }
  for (const Edge& edge : source_[block]) {
    EdgeCost& cost = result.edges.emplace_back();
    cost.cost = Leave(block, result.usual_position, edge.to);
    if (source_[block].size() > 2) continue;
    for (const int from : predecessors_[block]) {
      const int position =
          walk_.Go(usual_positions_[from], from, block).position;
      const Cost correction = Leave(block, position, edge.to) - cost.cost;
      if (!correction.is_zero()) cost.corrections[from] = correction;
    }
  }
  return result;
}

}  // namespace rtshim::annotate
