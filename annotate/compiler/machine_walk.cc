#include "annotate/compiler/machine_walk.h"

#include <algorithm>
#include <ranges>
#include <unordered_set>
#include <utility>

namespace rtshim::annotate {
namespace {

// Merged tails and bypassed blocks are short; a longer way round is a wrong
// one.
constexpr int kMaxOtherMarks = 4;
constexpr int kMaxBypassed = 3;
constexpr size_t kMaxPaths = 1024;
constexpr size_t kMaxPathNodes = 64;

// The nodes from `start` up to the next marks, each before its successors.
std::vector<int> UnmarkedRegion(const MachineGraph& machine, int start) {
  std::vector<int> order;
  std::unordered_set<int> seen = {start};
  std::vector<std::pair<int, size_t>> stack = {{start, 0}};
  while (!stack.empty()) {
    const auto [node, edge] = stack.back();
    if (edge == machine[node].successors.size()) {
      order.push_back(node);
      stack.pop_back();
      continue;
    }
    ++stack.back().second;
    const int to = machine[node].successors[edge].to;
    if (machine[to].mark == MachineNode::kNoMark && seen.insert(to).second) {
      stack.emplace_back(to, 0);
    }
  }
  std::ranges::reverse(order);
  return order;
}

// Folds another way of arriving into the mean.
void Merge(MachineWalk::Step& mean, const MachineWalk::Step& way) {
  const double total = mean.probability + way.probability;
  if (way.probability >= mean.probability) mean.position = way.position;
  mean.cost +=
      (way.cost - mean.cost) * (total > 0 ? way.probability / total : 1);
  mean.probability = total;
}

}  // namespace

MachineWalk::MachineWalk(const SourceGraph& source, const MachineGraph& machine)
    : source_(source), machine_(machine), first_mark_(source.size(), -1) {
  for (int node = 0; node < std::ssize(machine); ++node) {
    const int mark = machine[node].mark;
    if (mark != MachineNode::kNoMark && !IsMarked(mark)) {
      first_mark_[mark] = node;
    }
  }
}

const MachineWalk::NextMarks& MachineWalk::Next(int position) {
  const auto [entry, is_new] = next_.try_emplace(position);
  NextMarks& marks = entry->second;
  if (!is_new) return marks;
  std::unordered_map<int, Step> arrivals;
  arrivals[position].probability = 1;
  for (const int node : UnmarkedRegion(machine_, position)) {
    const Cost cost = arrivals[node].cost + machine_[node].cost;
    const double probability = arrivals[node].probability;
    if (machine_[node].successors.empty()) {
      Merge(marks[kExit], {kExit, cost, probability});
    }
    for (const Edge& edge : machine_[node].successors) {
      const int mark = machine_[edge.to].mark;
      Merge(mark == MachineNode::kNoMark ? arrivals[edge.to] : marks[mark],
            {edge.to, cost + Cost{0, edge.cycles}, probability * edge.weight});
    }
  }
  return marks;
}

std::optional<MachineWalk::Step> MachineWalk::PastOtherMarks(int position,
                                                             int from, int to) {
  // To meet a successor of `to` is to have missed it.
  std::unordered_set<int> closed = {from, kExit};
  if (to != kExit) {
    for (const Edge& edge : source_[to]) closed.insert(edge.to);
  }
  std::vector<Step> frontier = {{position, Cost(), 1}};
  for (int depth = 0; depth <= kMaxOtherMarks; ++depth) {
    std::optional<Step> best;
    std::map<int, Step> further;
    for (const Step& here : frontier) {
      for (const auto& [block, step] : Next(here.position)) {
        const Step there = {step.position, here.cost + step.cost, 0};
        if (block == to) {
          if (!best || std::tie(there.cost, there.position) <
                           std::tie(best->cost, best->position)) {
            best = there;
          }
        } else if (!closed.contains(block)) {
          further.emplace(block, there);
        }
      }
    }
    if (best) return best;
    frontier.clear();
    for (const auto& [block, step] : further) {
      closed.insert(block);
      frontier.push_back(step);
    }
  }
  return std::nullopt;
}

bool MachineWalk::LeadsBeyond(int position, int block, int depth) {
  if (source_[block].empty()) return Next(position).contains(kExit);
  return std::ranges::any_of(source_[block], [&](const Edge& edge) {
    return Next(position).contains(edge.to) ||
           (depth > 1 && LeadsBeyond(position, edge.to, depth - 1));
  });
}

MachineWalk::Step MachineWalk::Go(int position, int from, int to) {
  const Step stay = {position, Cost(), 0};
  if (to != kExit && !IsMarked(to)) return stay;
  const NextMarks& marks = Next(position);
  if (const auto found = marks.find(to); found != marks.end()) {
    return found->second;
  }
  // A block with one successor that is bypassed has had that one copied into
  // it.
  const bool bypassed = to != kExit && LeadsBeyond(position, to, kMaxBypassed);
  if (bypassed && source_[from].size() == 1 && BlockAt(position) == from &&
      LeadsBeyond(position, to, 1)) {
    return stay;
  }
  if (const auto step = PastOtherMarks(position, from, to)) return *step;
  if (bypassed) return stay;
  // No such path exists, as for an edge that the code generator proved dead.
  return {to == kExit ? kExit : first_mark_[to], machine_[position].cost, 0};
}

std::vector<MachineWalk::Path> MachineWalk::Paths(int position) const {
  std::vector<Path> done;
  std::vector<std::pair<Path, size_t>> open(1);
  open.front().first.end = position;
  while (!open.empty()) {
    auto [path, length] = std::move(open.back());
    open.pop_back();
    if (length > kMaxPathNodes || done.size() > kMaxPaths) return {};
    const MachineNode& node = machine_[path.end];
    for (const Instruction& instruction : node.code) {
      path.steps.push_back({.instruction = &instruction, .jumped = false});
    }
    path.cost += node.cost;
    if (node.successors.empty()) {
      path.end = kExit;
      done.push_back(path);
    }
    for (const Edge& edge : node.successors) {
      Path longer = path;
      longer.end = edge.to;
      longer.probability *= edge.weight;
      longer.cost.cycles += edge.cycles;
      if (node.branches()) {
        longer.steps.back().jumped = &edge == &node.successors.front();
      }
      if (machine_[edge.to].mark == MachineNode::kNoMark) {
        open.emplace_back(std::move(longer), length + 1);
      } else {
        done.push_back(std::move(longer));
      }
    }
  }
  return done;
}

}  // namespace rtshim::annotate
