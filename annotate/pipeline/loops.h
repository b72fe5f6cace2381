// The loops of a machine graph.

#ifndef RTSHIM_ANNOTATE_PIPELINE_LOOPS_H_
#define RTSHIM_ANNOTATE_PIPELINE_LOOPS_H_

#include <vector>

#include "annotate/pipeline/machine_graph.h"

namespace rtshim::annotate {

class Loops {
 public:
  static constexpr int kNone = -1;

  explicit Loops(const MachineGraph& graph);

  // Every node, each before its successors but for back edges.
  const std::vector<int>& order() const { return order_; }
  const std::vector<int>& predecessors(int node) const {
    return predecessors_[node];
  }
  bool IsBackEdge(int from, int to) const { return rank_[to] <= rank_[from]; }
  // The head of the smallest loop that holds `node`.
  int Innermost(int node) const {
    return is_head_[node] ? node : parent_[node];
  }
  // Whether the edge leads out of the smallest loop that it starts in.
  bool Leaves(int from, int to) const;
  bool HasInnerLoop(int head) const { return has_inner_loop_[head]; }

 private:
  void Sort(const MachineGraph& graph);
  void Collect(int head);

  std::vector<int> order_;
  std::vector<int> rank_;
  std::vector<std::vector<int>> predecessors_;
  std::vector<int> parent_;  // The head of the smallest other loop round it.
  std::vector<bool> is_head_;
  std::vector<bool> has_inner_loop_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_PIPELINE_LOOPS_H_
