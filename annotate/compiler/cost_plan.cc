#include "annotate/compiler/cost_plan.h"

#include <llvm/ADT/MapVector.h>
#include <llvm/Analysis/BlockFrequencyInfo.h>
#include <llvm/Analysis/BranchProbabilityInfo.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

#include "annotate/compiler/edge_costs.h"
#include "annotate/compiler/path_choice.h"

namespace rtshim::annotate {
namespace {

using BlockIndices = llvm::DenseMap<const llvm::BasicBlock*, int>;

bool MakesNoCode(const llvm::Instruction& instruction) {
  return llvm::isa<llvm::PHINode, llvm::AllocaInst, llvm::AssumeInst>(
             instruction) ||
         instruction.isDebugOrPseudoInst() ||
         instruction.isLifetimeStartOrEnd();
}

bool IsRealCall(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  return call != nullptr && !call->isInlineAsm() &&
         !llvm::isa<llvm::IntrinsicInst>(call);
}

std::vector<const llvm::Instruction*> CodeOf(const llvm::BasicBlock& block) {
  std::vector<const llvm::Instruction*> code;
  for (const llvm::Instruction& instruction : block) {
    if (!MakesNoCode(instruction)) code.push_back(&instruction);
  }
  return code;
}

SourceGraph BuildSourceGraph(const std::vector<llvm::BasicBlock*>& blocks,
                             const BlockIndices& indices) {
  llvm::Function& function = *blocks.front()->getParent();
  const llvm::DominatorTree dominators(function);
  const llvm::LoopInfo loops(dominators);
  const llvm::BranchProbabilityInfo probabilities(function, loops);
  const llvm::BlockFrequencyInfo frequencies(function, probabilities, loops);
  SourceGraph graph;
  for (llvm::BasicBlock* block : blocks) {
    llvm::SmallMapVector<int, double, 4> weights;
    for (const auto& [i, to] : llvm::enumerate(llvm::successors(block))) {
      weights[indices.lookup(to)] +=
          static_cast<double>(frequencies.getBlockFreq(block).getFrequency()) *
          probabilities.getEdgeProbability(block, i).getNumerator();
    }
    std::vector<Edge>& edges = graph.emplace_back();
    for (const auto& [to, weight] : weights) edges.push_back({to, weight});
  }
  return graph;
}

// Matches the block's calls with the machine's, and interpolates between them.
// `calls` are positions among its `total` machine instructions.
void PlaceInstructions(BlockPlan& plan, double total,
                       std::vector<double> calls) {
  const Cost least = plan.LeastCost();
  if (least.instructions <= 0) return;

  const std::vector<const llvm::Instruction*> code = CodeOf(*plan.block);
  std::vector<std::pair<double, double>> anchors;  // IR and machine positions.
  for (const auto& [i, instruction] : llvm::enumerate(code)) {
    if (IsRealCall(*instruction)) anchors.emplace_back(i + 1, 0);
  }
  if (anchors.size() != calls.size()) anchors.clear();
  for (const auto& [anchor, call] : llvm::zip(anchors, calls))
    anchor.second = call;
  anchors.insert(anchors.begin(), {0, 0});
  anchors.emplace_back(code.size(), total);

  size_t next = 1;
  for (const auto& [i, instruction] : llvm::enumerate(code)) {
    const auto at = static_cast<double>(i + 1);
    while (anchors[next].first < at) ++next;
    const auto [x0, y0] = anchors[next - 1];
    const auto [x1, y1] = anchors[next];
    const double done = y0 + ((y1 - y0) * (at - x0) / (x1 - x0));
    plan.reached[instruction] =
        (least * std::min(1.0, done / least.instructions)).Rounded();
  }
}

// Looks at the machine code from `node` up to its first branch or mark.
void PlaceInstructions(BlockPlan& plan, const MachineGraph& machine, int node) {
  double total = 0;
  std::vector<double> calls;
  for (size_t steps = 0; steps < machine.size(); ++steps) {
    for (const Instruction& instruction : machine[node].code) {
      ++total;
      const bool is_tail_call = machine[node].successors.empty() &&
                                (instruction.flow == Flow::kJump ||
                                 instruction.flow == Flow::kIndirectJump);
      if (instruction.flow == Flow::kCall || is_tail_call)
        calls.push_back(total);
    }
    if (machine[node].successors.size() != 1) break;
    node = machine[node].successors.front().to;
    if (machine[node].mark != MachineNode::kNoMark) break;
  }
  PlaceInstructions(plan, total, std::move(calls));
}

Surcharge ByPredecessor(llvm::BasicBlock& block, const BlockIndices& indices,
                        const std::map<int, Cost>& corrections) {
  llvm::IntegerType* type = llvm::Type::getInt64Ty(block.getContext());
  llvm::PHINode* index = llvm::PHINode::Create(type, 2, "", block.begin());
  Surcharge surcharge = {[index](auto&) { return index; }, {Cost()}};
  for (llvm::BasicBlock* from : llvm::predecessors(&block)) {
    const auto found = corrections.find(indices.lookup(from));
    const Cost cost = found == corrections.end() ? Cost() : found->second;
    if (!llvm::is_contained(surcharge.costs, cost))
      surcharge.costs.push_back(cost);
    index->addIncoming(
        llvm::ConstantInt::get(
            type, llvm::find(surcharge.costs, cost) - surcharge.costs.begin()),
        from);
  }
  return surcharge;
}

void EstimateFromSource(CostPlan& plan) {
  for (BlockPlan& block : plan.blocks) {
    const auto size = static_cast<double>(CodeOf(*block.block).size());
    block.exit = Cost::OfInstructions(size);
    for (EdgePlan& edge : block.edges) edge.cost = block.exit;
    PlaceInstructions(block, size, {});
  }
}

// A loop whose code was merged with another's has no marks, and would be free.
void ChargeUnmarkedLoops(CostPlan& plan, const SourceGraph& source,
                         const MachineWalk& walk) {
  for (int from = 0; from < std::ssize(source); ++from) {
    for (const auto& [i, edge] : llvm::enumerate(source[from])) {
      if (edge.to > from ||
          llvm::any_of(llvm::seq_inclusive(edge.to, from),
                       [&](int block) { return walk.IsMarked(block); })) {
        continue;
      }
      plan.blocks[from].edges[i].cost += Cost::OfInstructions(
          static_cast<double>(CodeOf(*plan.blocks[from].block).size()));
      plan.estimated = true;
    }
  }
}

// The last instruction that makes code, before the block's terminator.
llvm::Instruction* LastCode(llvm::BasicBlock& block) {
  llvm::Instruction* last = block.getTerminator()->getPrevNode();
  while (last != nullptr && MakesNoCode(*last)) last = last->getPrevNode();
  return last;
}

llvm::CallInst* TailCallBefore(llvm::BasicBlock& block,
                               const llvm::Value* returned) {
  auto* call = llvm::dyn_cast_or_null<llvm::CallInst>(LastCode(block));
  const bool is_tail = call != nullptr && call->isTailCall() &&
                       IsRealCall(*call) &&
                       (returned == nullptr || returned == call ||
                        llvm::isa<llvm::UndefValue>(returned) ||
                        returned == call->getReturnedArgOperand());
  return is_tail ? call : nullptr;
}

}  // namespace

CostPlan PlanCosts(const std::vector<llvm::BasicBlock*>& blocks,
                   const MachineGraph& machine, const InstructionSet& isa) {
  BlockIndices indices;
  for (const auto& [i, block] : llvm::enumerate(blocks)) {
    indices[block] = static_cast<int>(i);
  }
  const SourceGraph source = BuildSourceGraph(blocks, indices);
  CostPlan plan;
  for (const auto& [block, edges] : llvm::zip(blocks, source)) {
    plan.blocks.emplace_back().block = block;
    for (const Edge& edge : edges) {
      plan.blocks.back().edges.push_back(
          {blocks[edge.to], {}, {}, edge.weight});
    }
  }
  if (machine.empty()) {
    EstimateFromSource(plan);
    return plan;
  }

  MachineWalk walk(source, machine);
  EdgeCosts costs(source, walk);
  for (int index = 0; index < std::ssize(blocks); ++index) {
    BlockPlan& block = plan.blocks[index];
    const BlockCost cost = costs.Of(index);
    block.exit = cost.exit;
    for (const auto& [edge, found] : llvm::zip(block.edges, cost.edges)) {
      edge.cost = found.cost;
      if (found.corrections.empty() || block.block->isEHPad()) continue;
      edge.surcharges.push_back(
          ByPredecessor(*block.block, indices, found.corrections));
    }
    TellPathsApart(block,
                   {isa, source, walk, costs, index, cost.usual_position});
    if (walk.BlockAt(cost.usual_position) == index) {
      PlaceInstructions(block, machine, cost.usual_position);
    } else {
      PlaceInstructions(block, block.LeastCost().instructions, {});
    }
    if (llvm::isa<llvm::UnreachableInst>(block.block->getTerminator())) {
      if (auto* last = LastCode(*block.block)) block.reached[last] = block.exit;
    }
  }
  ChargeUnmarkedLoops(plan, source, walk);
  return plan;
}

llvm::CallInst* TailCallOf(llvm::BasicBlock& block) {
  if (llvm::CallInst* call = block.getTerminatingMustTailCall()) return call;
  const auto* exit = llvm::dyn_cast<llvm::ReturnInst>(block.getTerminator());
  return exit == nullptr ? nullptr
                         : TailCallBefore(block, exit->getReturnValue());
}

void ExposeTailCalls(CostPlan& plan) {
  llvm::DenseMap<const llvm::BasicBlock*, Cost> exits;
  for (const BlockPlan& block : plan.blocks) exits[block.block] = block.exit;
  for (BlockPlan& block : plan.blocks) {
    const auto* jump =
        llvm::dyn_cast<llvm::BranchInst>(block.block->getTerminator());
    if (jump == nullptr || jump->isConditional()) continue;
    llvm::BasicBlock* to = jump->getSuccessor(0);
    auto* exit = llvm::dyn_cast<llvm::ReturnInst>(to->getTerminator());
    if (exit == nullptr || LastCode(*to) != nullptr || to->hasAddressTaken()) {
      continue;
    }
    const llvm::Value* value = exit->getReturnValue();
    if (value != nullptr) value = value->DoPHITranslation(to, block.block);
    if (TailCallBefore(*block.block, value) == nullptr) continue;
    llvm::FoldReturnIntoUncondBranch(exit, to, block.block);
    block.exit = block.edges.front().cost + exits[to];
    block.edges.clear();
  }
  std::erase_if(plan.blocks, [](const BlockPlan& block) {
    if (block.block->isEntryBlock() || !llvm::pred_empty(block.block))
      return false;
    llvm::DeleteDeadBlock(block.block);
    return true;
  });
}

}  // namespace rtshim::annotate
