#include "annotate/pipeline/loops.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace rtshim::annotate {

Loops::Loops(const MachineGraph& graph)
    : rank_(graph.size()),
      predecessors_(graph.size()),
      parent_(graph.size(), kNone),
      is_head_(graph.size()),
      has_inner_loop_(graph.size()) {
  Sort(graph);
  for (int i = 0; i < std::ssize(order_); ++i) {
    rank_[order_[i]] = i;
    for (const Edge& edge : graph[order_[i]].successors) {
      predecessors_[edge.to].push_back(order_[i]);
    }
  }
  for (const int head : order_ | std::views::reverse) Collect(head);
}

void Loops::Sort(const MachineGraph& graph) {
  std::vector<bool> seen(graph.size());
  std::vector<std::pair<int, size_t>> stack;
  for (int root = 0; root < std::ssize(graph); ++root) {
    if (!seen[root]) stack.emplace_back(root, 0);
    seen[root] = true;
    while (!stack.empty()) {
      const auto [node, edge] = stack.back();
      if (edge == graph[node].successors.size()) {
        order_.push_back(node);
        stack.pop_back();
        continue;
      }
      ++stack.back().second;
      const int to = graph[node].successors[edge].to;
      if (!seen[to]) stack.emplace_back(to, 0);
      seen[to] = true;
    }
  }
  std::ranges::reverse(order_);
}

// Walks back from the back edges to `head`. Inner loops have been collected.
void Loops::Collect(int head) {
  std::vector<int> open;
  for (const int from : predecessors_[head]) {
    if (IsBackEdge(from, head)) open.push_back(from);
  }
  is_head_[head] = !open.empty();
  while (!open.empty()) {
    int node = open.back();
    open.pop_back();
    while (parent_[node] != kNone) node = parent_[node];
    if (rank_[node] <= rank_[head]) continue;
    parent_[node] = head;
    if (is_head_[node]) has_inner_loop_[head] = true;
    open.insert(open.end(), predecessors_[node].begin(),
                predecessors_[node].end());
  }
}

bool Loops::Leaves(int from, int to) const {
  const int loop = Innermost(from);
  while (to != kNone && to != loop) to = parent_[to];
  return to != loop;
}

}  // namespace rtshim::annotate
