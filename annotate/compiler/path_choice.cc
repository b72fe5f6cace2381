#include "annotate/compiler/path_choice.h"

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/PatternMatch.h>

#include <algorithm>
#include <limits>

namespace rtshim::annotate {
namespace {

namespace match = llvm::PatternMatch;

struct Way {
  const MachineWalk::Path* path;
  Cost extra;  // Over the mean.
};

// The machine paths that may serve the edge to `to`.
std::vector<Way> WaysTo(const BlockInMachine& block, int to,
                        const std::vector<MachineWalk::Path>& paths) {
  constexpr int kMaxUnmarked = 3;
  int from = block.index;
  for (int i = 0; to != MachineWalk::kExit && !block.walk.IsMarked(to); ++i) {
    if (i == kMaxUnmarked || block.source[to].size() > 1) return {};
    from = to;
    to = block.source[to].empty() ? MachineWalk::kExit : block.source[to][0].to;
  }
  const MachineWalk::Step step = block.walk.Go(block.usual_position, from, to);
  const Cost mean =
      (step.cost + block.costs.Offset(to, step.position)).Rounded();
  std::vector<Way> ways;
  for (const MachineWalk::Path& path : paths) {
    if (block.walk.BlockAt(path.end) != to) continue;
    ways.push_back(
        {&path,
         (path.cost + block.costs.Offset(to, path.end)).Rounded() - mean});
  }
  return ways;
}

bool CostsDiffer(const std::vector<Way>& ways) {
  return llvm::any_of(ways,
                      [](const Way& way) { return !way.extra.is_zero(); });
}

// The branch goes on to the next leaf while `value` equals `continues`.
struct Leaf {
  llvm::Value* value;
  bool continues;
};

// In the order in which instruction selection tests them.
void CollectLeaves(llvm::Value* value, bool continues,
                   const llvm::BasicBlock* block, std::vector<Leaf>& leaves) {
  const auto* instruction = llvm::dyn_cast<llvm::Instruction>(value);
  llvm::Value* left = nullptr;
  llvm::Value* right = nullptr;
  const auto first = match::m_Value(left);
  const auto second = match::m_Value(right);
  if (instruction != nullptr && instruction->getParent() == block &&
      value->hasOneUse()) {
    if (match::match(value, match::m_Not(first))) {
      CollectLeaves(left, !continues, block, leaves);
      return;
    }
    if (continues ? match::match(value, match::m_LogicalAnd(first, second))
                  : match::match(value, match::m_LogicalOr(first, second))) {
      CollectLeaves(left, continues, block, leaves);
      CollectLeaves(right, continues, block, leaves);
      return;
    }
  }
  leaves.push_back({value, continues});
}

size_t ConditionsTested(const MachineWalk::Path& path,
                        const InstructionSet& isa) {
  size_t count = 0;
  for (const PathStep& step : path.steps) {
    count += step.instruction->flow == Flow::kConditionalJump
                 ? 1
                 : isa.ChainedConditions(*step.instruction);
  }
  return count;
}

void TellShortCircuitsApart(BlockPlan& plan, const BlockInMachine& block,
                            llvm::BranchInst& branch) {
  const bool is_and =
      match::match(branch.getCondition(), match::m_LogicalAnd());
  std::vector<Leaf> leaves;
  CollectLeaves(branch.getCondition(), is_and, plan.block, leaves);
  if (leaves.size() < 2) return;
  const int early = is_and ? 1 : 0;  // The edge that every leaf can take.
  const std::vector<MachineWalk::Path> paths =
      block.walk.Paths(block.usual_position);
  const std::vector<Way> ways =
      WaysTo(block, block.source[block.index][early].to, paths);
  if (!CostsDiffer(ways)) return;
  std::map<size_t, Cost> by_leaves;
  for (const Way& way : ways) {
    by_leaves.emplace(ConditionsTested(*way.path, block.isa), way.extra);
  }
  if (by_leaves.size() != ways.size()) return;
  // Tests that a block without a mark put in front belong to no leaf.
  if (by_leaves.rbegin()->first < leaves.size()) return;
  const size_t foreign = by_leaves.rbegin()->first - leaves.size();
  if (by_leaves.begin()->first <= foreign) return;

  Surcharge surcharge;
  std::vector<size_t> ends;
  for (const auto& [count, extra] : by_leaves) {
    surcharge.costs.push_back(extra);
    ends.push_back(count - foreign);
  }
  ends.pop_back();
  surcharge.index = [leaves, ends](llvm::IRBuilderBase& builder) {
    llvm::Value* index = builder.getInt64(0);
    llvm::Value* goes_on = builder.getTrue();
    size_t at = 0;
    for (const size_t end : ends) {
      for (; at < end; ++at) {
        llvm::Value* value = builder.CreateFreeze(leaves[at].value);
        goes_on = builder.CreateAnd(
            leaves[at].continues ? value : builder.CreateNot(value), goes_on);
      }
      index = builder.CreateAdd(builder.CreateZExt(goes_on, index->getType()),
                                index);
    }
    return index;
  };
  plan.edges[early].surcharges.push_back(std::move(surcharge));
}

// Values from `first` up to the next range's all take the same machine path.
struct Range {
  int64_t first;
  size_t edge;
  Cost extra;
};

std::vector<Range> RangesOf(const BlockPlan& plan, llvm::SwitchInst& choice) {
  const auto edge_to = [&](const llvm::BasicBlock* to) -> size_t {
    return std::ranges::find(plan.edges, to, &EdgePlan::to) -
           plan.edges.begin();
  };
  std::map<int64_t, size_t> cases;
  for (const auto& entry : choice.cases()) {
    cases[entry.getCaseValue()->getSExtValue()] =
        edge_to(entry.getCaseSuccessor());
  }
  const bool has_default = !choice.defaultDestUndefined();
  const size_t otherwise = edge_to(choice.getDefaultDest());
  const unsigned bits = choice.getCondition()->getType()->getIntegerBitWidth();
  std::vector<Range> ranges;
  const int64_t lowest = cases.begin()->first;
  if (has_default && lowest > llvm::minIntN(bits)) {
    ranges.push_back({lowest - 1, otherwise, {}});
  }
  for (const auto& [value, edge] : cases) {
    ranges.push_back({value, edge, {}});
    if (has_default && value < llvm::maxIntN(bits) &&
        !cases.contains(value + 1)) {
      ranges.push_back({value + 1, otherwise, {}});
    }
  }
  return ranges;
}

// Fills in the ranges' costs on one guess of how the value sits in its
// register. Gives the number of paths left open, or nothing if the guess is
// wrong.
std::optional<size_t> TryRanges(std::vector<Range>& ranges,
                                const std::vector<std::vector<Way>>& ways,
                                const InstructionSet& isa, uint64_t mask,
                                bool before_bias) {
  size_t open = 0;
  for (Range& range : ranges) {
    Cost sum;
    double count = 0;
    for (const Way& way : ways[range.edge]) {
      if (!isa.SwitchCanTake(way.path->steps,
                             static_cast<int64_t>(range.first & mask),
                             before_bias)) {
        continue;
      }
      sum += way.extra;
      ++count;
      ++open;
    }
    if (count == 0 && !ways[range.edge].empty()) return std::nullopt;
    range.extra = count == 0 ? Cost() : (sum * (1 / count)).Rounded();
  }
  return open;
}

// `steps` are the ranges of one edge, with equal neighbours merged.
void ChargeByValue(EdgePlan& edge, llvm::SwitchInst* choice,
                   const std::vector<Range>& steps) {
  constexpr size_t kFewSteps = 3;
  constexpr size_t kMaxSteps = 16;
  constexpr uint64_t kMaxTable = 256;
  if (steps.size() == 1) edge.cost += steps.front().extra;
  if (steps.size() < 2) return;
  const auto value = [choice](llvm::IRBuilderBase& builder) {
    return builder.CreateSExt(choice->getCondition(), builder.getInt64Ty());
  };
  const int64_t low = steps[1].first - 1;
  const int64_t high = steps.back().first;
  Surcharge surcharge;
  if (steps.size() > kFewSteps &&
      static_cast<uint64_t>(high) - low < kMaxTable) {
    for (size_t i = 1; i < steps.size(); ++i) {
      surcharge.costs.resize(steps[i].first - low, steps[i - 1].extra);
    }
    surcharge.costs.push_back(steps.back().extra);
    surcharge.index = [=](llvm::IRBuilderBase& builder) {
      llvm::Value* clamped = builder.CreateBinaryIntrinsic(
          llvm::Intrinsic::smin, builder.getInt64(high),
          builder.CreateBinaryIntrinsic(llvm::Intrinsic::smax, value(builder),
                                        builder.getInt64(low)));
      return builder.CreateSub(clamped, builder.getInt64(low));
    };
  } else if (steps.size() <= kMaxSteps) {
    for (const Range& step : steps) surcharge.costs.push_back(step.extra);
    surcharge.index = [=](llvm::IRBuilderBase& builder) {
      llvm::Value* index = builder.getInt64(0);
      for (const Range& step : llvm::drop_begin(steps)) {
        llvm::Value* past =
            builder.CreateICmpSGE(value(builder), builder.getInt64(step.first));
        index = builder.CreateAdd(builder.CreateZExt(past, index->getType()),
                                  index);
      }
      return index;
    };
  } else {
    return;
  }
  edge.surcharges.push_back(std::move(surcharge));
}

void TellCasesApart(BlockPlan& plan, const BlockInMachine& block,
                    llvm::SwitchInst& choice) {
  const unsigned bits = choice.getCondition()->getType()->getIntegerBitWidth();
  if (bits > 64) return;
  const std::vector<MachineWalk::Path> paths =
      block.walk.Paths(block.usual_position);
  std::vector<std::vector<Way>> ways;
  for (const Edge& edge : block.source[block.index]) {
    ways.push_back(WaysTo(block, edge.to, paths));
  }
  if (llvm::none_of(ways, CostsDiffer)) return;

  std::vector<Range> best;
  size_t fewest = std::numeric_limits<size_t>::max();
  std::vector<Range> ranges = RangesOf(plan, choice);
  for (const uint64_t mask : {llvm::maxUIntN(bits), llvm::maxUIntN(64)}) {
    for (const bool before_bias : {true, false}) {
      const auto open = TryRanges(ranges, ways, block.isa, mask, before_bias);
      if (!open || *open >= fewest) continue;
      fewest = *open;
      best = ranges;
    }
  }
  std::vector<std::vector<Range>> steps(plan.edges.size());
  for (const Range& range : best) {
    std::vector<Range>& own = steps[range.edge];
    if (own.empty() || own.back().extra != range.extra) own.push_back(range);
  }
  for (const auto& [edge, own] : llvm::zip(plan.edges, steps)) {
    ChargeByValue(edge, &choice, own);
  }
}

}  // namespace

void TellPathsApart(BlockPlan& plan, const BlockInMachine& block) {
  if (plan.edges.size() < 2) return;
  llvm::Instruction* terminator = plan.block->getTerminator();
  if (auto* branch = llvm::dyn_cast<llvm::BranchInst>(terminator)) {
    TellShortCircuitsApart(plan, block, *branch);
  } else if (auto* choice = llvm::dyn_cast<llvm::SwitchInst>(terminator)) {
    TellCasesApart(plan, block, *choice);
  }
}

}  // namespace rtshim::annotate
