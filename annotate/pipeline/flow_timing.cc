#include "annotate/pipeline/flow_timing.h"

#include <algorithm>

#include "annotate/pipeline/loops.h"

namespace rtshim::annotate {
namespace {

// By then two states of a pipeline have nearly always met.
constexpr size_t kLookaheadInstructions = 12;
constexpr int kLookaheadNodes = 8;
constexpr int kRounds = 4;

class Timer {
 public:
  Timer(const CoreTable& table, MachineGraph& graph)
      : table_(table),
        graph_(graph),
        loops_(graph),
        operations_(graph.size()),
        entries_(graph.size(), Pipeline(table)),
        exits_(entries_) {
    for (size_t node = 0; node < graph.size(); ++node) {
      for (const Instruction& instruction : graph[node].code) {
        operations_[node].emplace_back(table, instruction);
      }
    }
  }

  std::vector<std::vector<InstructionTiming>> Run() {
    std::vector<std::vector<InstructionTiming>> timings(graph_.size());
    for (int round = 0; round < kRounds; ++round) {
      for (const int node : loops_.order()) {
        if (const Way way = UsualWayInto(node, round > 0);
            way.edge != nullptr) {
          entries_[node] = exits_[way.from];
          Take(entries_[node], way.from, *way.edge);
        }
        exits_[node] = entries_[node];
        timings[node].clear();
        for (const Operation& operation : operations_[node]) {
          timings[node].push_back(exits_[node].Issue(operation));
        }
      }
    }
    for (int node = 0; node < std::ssize(graph_); ++node)
      Price(node, timings[node]);
    return timings;
  }

 private:
  struct Way {
    int from = 0;
    const Edge* edge = nullptr;
  };

  Flow LastFlow(int node) const {
    return graph_[node].code.empty() ? Flow::kNext
                                     : graph_[node].code.back().flow;
  }

  Way UsualWayInto(int node, bool by_back_edges) const {
    Way best;
    std::pair best_rank(false, -1.0);
    for (const int from : loops_.predecessors(node)) {
      const bool goes_back = loops_.IsBackEdge(from, node);
      if (goes_back && !by_back_edges) continue;
      const Edge& edge =
          *std::ranges::find(graph_[from].successors, node, &Edge::to);
      if (std::pair(goes_back, edge.weight) <= best_rank) continue;
      best_rank = {goes_back, edge.weight};
      best = {from, &edge};
    }
    return best;
  }

  void Take(Pipeline& pipeline, int from, const Edge& edge) const {
    const Flow flow = LastFlow(from);
    if (flow == Flow::kIndirectJump) {
      pipeline.Jump(table_.indirect_bubble);
    } else if (flow == Flow::kJump ||
               (graph_[from].branches() &&
                &edge == graph_[from].successors.data())) {
      pipeline.Jump(ClosesInnerLoop(from, edge) ? table_.loop_bubble
                                                : table_.jump_bubble);
    }
  }

  // Rotation can put the jump backwards anywhere in the loop.
  bool ClosesInnerLoop(int from, const Edge& edge) const {
    const Instruction& jump = graph_[from].code.back();
    const int loop = loops_.Innermost(from);
    return loop != Loops::kNone && !loops_.HasInnerLoop(loop) &&
           !loops_.Leaves(from, edge.to) && jump.destination <= jump.address;
  }

  const Edge& LikeliestWayOn(int node) const {
    return *std::ranges::max_element(
        graph_[node].successors, {}, [&](const Edge& edge) {
          return std::pair(!loops_.Leaves(node, edge.to), edge.weight);
        });
  }

  double Lookahead(Pipeline pipeline, int node) const {
    double cycles = 0;
    size_t issued = 0;
    for (int i = 0; i < kLookaheadNodes; ++i) {
      for (const Operation& operation : operations_[node]) {
        cycles += pipeline.Issue(operation).cycles;
        if (++issued == kLookaheadInstructions) return cycles;
      }
      if (graph_[node].successors.empty()) break;
      const Edge& edge = LikeliestWayOn(node);
      Take(pipeline, node, edge);
      node = edge.to;
    }
    return cycles;
  }

  double MissRate(int from, const Edge& edge) const {
    const std::vector<Edge>& edges = graph_[from].successors;
    if (LastFlow(from) == Flow::kIndirectJump) return table_.indirect_miss_rate;
    if (!graph_[from].branches()) return 0;
    const Edge& other = edges[&edge == edges.data() ? 1 : 0];
    const bool leaves = loops_.Leaves(from, edge.to);
    if (leaves != loops_.Leaves(from, other.to)) return leaves ? 1 : 0;
    return std::min({table_.branch_miss_rate, edge.weight, other.weight});
  }

  void Price(int node, std::vector<InstructionTiming>& timings) {
    MachineNode& own = graph_[node];
    const Flow flow = LastFlow(node);
    if (own.successors.empty() &&
        (flow == Flow::kJump || flow == Flow::kIndirectJump)) {
      // A tail call.
      InstructionTiming& last = timings.back();
      const int bubble =
          flow == Flow::kJump ? table_.jump_bubble : table_.indirect_bubble;
      last = {last.cycles + bubble, last.stall + bubble, StallCause::kCall};
    }
    own.cost.cycles = 0;
    for (const InstructionTiming& timing : timings)
      own.cost.cycles += timing.cycles;
    for (Edge& edge : own.successors) {
      Pipeline handed_over = exits_[node];
      Take(handed_over, node, edge);
      edge.cycles = Lookahead(handed_over, edge.to) -
                    Lookahead(entries_[edge.to], edge.to) +
                    (MissRate(node, edge) * table_.mispredict_penalty);
    }
  }

  const CoreTable& table_;
  MachineGraph& graph_;
  const Loops loops_;
  std::vector<std::vector<Operation>> operations_;
  std::vector<Pipeline> entries_;
  std::vector<Pipeline> exits_;
};

}  // namespace

std::vector<std::vector<InstructionTiming>> TimeOnPipeline(
    const CoreTable& table, MachineGraph& graph) {
  return Timer(table, graph).Run();
}

}  // namespace rtshim::annotate
