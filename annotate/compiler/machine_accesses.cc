// Records for the target's instruction fetches and hidden accesses.
//
// A block's machine code is what follows its mark, and is cut at its calls. A
// fetch takes 64 bytes, as a core's own fetching runs ahead, and is left out if
// every way to it has fetched them since the last call. A small loop without
// calls is fetched whole before it starts, and not again.

#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/ADT/SparseBitVector.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/Dominators.h>

#include <algorithm>
#include <deque>
#include <map>

#include "annotate/compiler/access_plan.h"
#include "annotate/compiler/cost_plan.h"

namespace rtshim::annotate {
namespace {

constexpr int kSmallLoopBytes = 256;
// More than this may have pushed the first of it out of a small cache.
constexpr unsigned kMostFetchedBytes = 1024;

using Code = std::vector<const Instruction*>;
using Bytes = llvm::SparseBitVector<>;

// The likeliest way from each mark to the next; and before a mark, code of the
// one edge that leads to it.
std::map<int, Code> CodeOfMarks(const MachineGraph& graph) {
  std::map<int, std::deque<int>> nodes;
  std::vector<bool> taken(graph.size());
  std::vector<std::vector<int>> predecessors(graph.size());
  for (int start = 0; start < std::ssize(graph); ++start) {
    for (const Edge& edge : graph[start].successors)
      predecessors[edge.to].push_back(start);
    const int mark = graph[start].mark;
    if (mark == MachineNode::kNoMark || nodes.contains(mark)) continue;
    std::deque<int>& own = nodes[mark];
    for (int node = start; !llvm::is_contained(own, node);) {
      own.push_back(node);
      taken[node] = true;
      if (graph[node].successors.empty()) break;
      node = std::ranges::max(graph[node].successors, {}, &Edge::weight).to;
      if (graph[node].mark != MachineNode::kNoMark) break;
    }
  }
  std::map<int, Code> code;
  for (auto& [mark, own] : nodes) {
    while (predecessors[own.front()].size() == 1) {
      const int before = predecessors[own.front()].front();
      if (taken[before] || graph[before].mark != MachineNode::kNoMark) break;
      taken[before] = true;
      own.push_front(before);
    }
    for (const int node : own) {
      llvm::append_range(code[mark],
                         llvm::make_pointer_range(graph[node].code));
    }
  }
  return code;
}

// Before the block's first instruction, and after each of its calls.
std::vector<const llvm::Instruction*> Anchors(llvm::BasicBlock& block) {
  std::vector<const llvm::Instruction*> anchors = {
      block.isEntryBlock() ? &*block.getFirstNonPHIOrDbgOrAlloca()
                           : &*block.getFirstInsertionPt()};
  const llvm::Instruction* tail_call = TailCallOf(block);
  for (const llvm::Instruction& instruction : block) {
    if (!CallsOut(instruction) || &instruction == tail_call) continue;
    anchors.push_back(instruction.isTerminator() ? &instruction
                                                 : instruction.getNextNode());
  }
  return anchors;
}

class MachinePlanner {
 public:
  MachinePlanner(llvm::Function& function, const MachineCode& machine,
                 MemoryTables& tables, AccessPlan& plan)
      : tables_(tables),
        plan_(plan),
        section_(tables.LocationOf(function).section),
        end_(machine.function.code.back().address +
             machine.function.code.back().size),
        loops_(llvm::DominatorTree(function)) {
    for (auto& [mark, code] : CodeOfMarks(machine.graph)) {
      code_[machine.blocks[mark]] = std::move(code);
    }
    for (const BlockLayout& block : machine.function.blocks) {
      for (const HiddenAccess& access : block.accesses)
        hidden_.emplace(access.address, access);
    }
  }

  void Visit(llvm::BasicBlock& block) {
    Bytes fetched = FetchedBefore(block);
    const std::vector<const llvm::Instruction*> anchors = Anchors(block);
    const Code& code = code_[&block];
    // The back end may add calls of its own: the first and the last piece
    // count.
    auto calls_left = static_cast<size_t>(
        std::ranges::count(code, Flow::kCall, &Instruction::flow));
    size_t piece = 0;
    for (const Instruction* instruction : code) {
      Fetch(*instruction, anchors[piece], fetched);
      for (const auto& entry :
           llvm::make_range(hidden_.equal_range(instruction->address))) {
        Add(entry.second, plan_[anchors[piece]]);
      }
      if (instruction->flow != Flow::kCall) continue;
      if (--calls_left < anchors.size() - 1) {
        piece = anchors.size() - 1 - calls_left;
        fetched.clear();
      }
    }
    if (piece + 1 != anchors.size() || fetched.count() > kMostFetchedBytes)
      fetched.clear();
    if (!CallsOut(*block.getTerminator())) FetchSmallLoops(block, fetched);
    fetched_[&block] = std::move(fetched);
  }

 private:
  bool MakesCalls(const llvm::Loop& loop) {
    const auto [entry, is_new] = makes_calls_.try_emplace(&loop);
    if (is_new) {
      entry->second = llvm::any_of(loop.blocks(), [](const auto* block) {
        return llvm::any_of(*block, CallsOut);
      });
    }
    return entry->second;
  }

  Bytes FetchedBefore(const llvm::BasicBlock& block) {
    const llvm::Loop* loop = loops_.getLoopFor(&block);
    std::optional<Bytes> common;
    for (const llvm::BasicBlock* from : llvm::predecessors(&block)) {
      const auto found = fetched_.find(from);
      if (found == fetched_.end()) {
        if (loops_.isLoopHeader(&block) && !MakesCalls(*loop)) continue;
        return {};
      }
      common = common ? *common & found->second : found->second;
    }
    return common.value_or(Bytes());
  }

  void FetchSmallLoops(const llvm::BasicBlock& from, Bytes& fetched) {
    if (from.getTerminator()->getNumSuccessors() > 2) return;
    for (const llvm::BasicBlock* to : llvm::successors(&from)) {
      const llvm::Loop* loop = loops_.getLoopFor(to);
      if (loop == nullptr || loop->contains(&from) || MakesCalls(*loop))
        continue;
      Code code;
      int bytes = 0;
      for (const llvm::BasicBlock* block : loop->blocks())
        llvm::append_range(code, code_[block]);
      for (const Instruction* instruction : code) bytes += instruction->size;
      if (bytes > kSmallLoopBytes) continue;
      std::ranges::sort(code, {}, &Instruction::address);
      for (const Instruction* instruction : code)
        Fetch(*instruction, from.getTerminator(), fetched);
    }
  }

  void Fetch(const Instruction& instruction, const llvm::Instruction* at,
             Bytes& fetched) {
    const uint64_t begin = instruction.address;
    if (section_ == abi::kNone ||
        (fetched.test(begin) && fetched.test(begin + instruction.size - 1))) {
      return;
    }
    const uint64_t end = std::min(begin + kLongestRecord, end_);
    for (uint64_t byte = begin; byte < end; ++byte) fetched.set(byte);
    plan_[at].push_back({.kind = abi::SiteKind::kFetch,
                         .section = section_,
                         .offset = static_cast<int64_t>(begin),
                         .bytes = static_cast<int64_t>(end - begin),
                         .count = 0});
  }

  void Add(const HiddenAccess& hidden, std::vector<PlannedAccess>& planned) {
    PlannedAccess access = {
        .kind = hidden.writes ? abi::SiteKind::kStore : abi::SiteKind::kLoad,
        .offset = hidden.offset,
        .bytes = std::clamp<int64_t>(hidden.bytes, 1, kLongestRecord)};
    if (hidden.constant != 0) {
      const MemoryTables::Location location =
          tables_.ConstantAt(hidden.constant, hidden.bytes);
      access.section = location.section;
      access.offset = static_cast<int64_t>(location.offset);
    }
    for (PlannedAccess& other : planned) {
      if (other.kind == access.kind && other.section == access.section &&
          other.Absorb(access.offset, access.bytes)) {
        return;
      }
    }
    planned.push_back(std::move(access));
  }

  MemoryTables& tables_;
  AccessPlan& plan_;
  const int32_t section_;
  const uint64_t end_;
  const llvm::LoopInfo loops_;
  std::map<const llvm::BasicBlock*, Code> code_;
  std::multimap<uint64_t, HiddenAccess> hidden_;
  std::map<const llvm::BasicBlock*, Bytes> fetched_;  // When it ends.
  llvm::DenseMap<const llvm::Loop*, bool> makes_calls_;
};

}  // namespace

void PlanMachineAccesses(llvm::Function& function, const MachineCode& machine,
                         MemoryTables& tables, AccessPlan& plan) {
  if (machine.function.code.empty()) return;
  MachinePlanner planner(function, machine, tables, plan);
  for (llvm::BasicBlock* block :
       llvm::ReversePostOrderTraversal<llvm::Function*>(&function)) {
    planner.Visit(*block);
  }
}

}  // namespace rtshim::annotate
