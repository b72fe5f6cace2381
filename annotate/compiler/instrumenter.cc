#include "annotate/compiler/instrumenter.h"

#include <llvm/IR/CFG.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/IntrinsicInst.h>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <map>
#include <optional>

#include "annotate/compiler/library_hooks.h"
#include "annotate/compiler/meter.h"
#include "annotate/compiler/spin_loops.h"

namespace rtshim::annotate {
namespace {

bool CanSplit(const llvm::Instruction& terminator, const llvm::BasicBlock& to) {
  return !llvm::isa<llvm::IndirectBrInst, llvm::CallBrInst>(terminator) &&
         !to.isEHPad();
}

// An interpreter's computed gotos share one block, which the back end copies
// into each handler so that the host can predict them. A test would prevent it.
bool IsDispatch(const llvm::BasicBlock& block) {
  return llvm::isa<llvm::IndirectBrInst>(block.getTerminator()) &&
         llvm::all_of(llvm::predecessors(&block), [](const auto* from) {
           return llvm::isa<llvm::BranchInst, llvm::SwitchInst>(
               from->getTerminator());
         });
}

// Puts a new block on every edge from `terminator` to `to`, and gives its end.
llvm::Instruction* SplitEdges(llvm::Instruction& terminator,
                              llvm::BasicBlock* to) {
  llvm::BasicBlock* from = terminator.getParent();
  auto* middle =
      llvm::BasicBlock::Create(to->getContext(), "", to->getParent(), to);
  terminator.replaceSuccessorWith(to, middle);
  for (llvm::PHINode& phi : to->phis()) {
    phi.setIncomingBlock(phi.getBasicBlockIndex(from), middle);
    while (phi.getBasicBlockIndex(from) >= 0) phi.removeIncomingValue(from);
  }
  llvm::Instruction* jump = llvm::BranchInst::Create(to, middle);
  jump->setDebugLoc(terminator.getDebugLoc());
  return jump;
}

// They would become dynamic if a test split the entry block before them.
void GatherAllocas(llvm::BasicBlock& entry) {
  llvm::Instruction* first = &*entry.getFirstNonPHIOrDbgOrAlloca();
  for (llvm::Instruction& instruction : llvm::make_early_inc_range(
           llvm::make_range(first->getIterator(), entry.end()))) {
    const auto* slot = llvm::dyn_cast<llvm::AllocaInst>(&instruction);
    if (slot != nullptr && slot->isStaticAlloca())
      instruction.moveBefore(first);
  }
}

// The back end would fold the address into later accesses through FS, by when
// TLS may be stale again.
void PinTlsAddress(llvm::Instruction& address) {
  llvm::IRBuilder<> builder(address.getNextNode());
  llvm::CallInst* pinned = builder.CreateCall(
      llvm::InlineAsm::get(
          llvm::FunctionType::get(address.getType(), address.getType(), false),
          "", "=r,0", /*hasSideEffects=*/true),
      &address);
  address.replaceUsesWithIf(
      pinned, [&](const llvm::Use& use) { return use.getUser() != pinned; });
}

class Instrumenter {
 public:
  Instrumenter(const CostPlan& plan, const ModuleFacts& facts,
               AccessRecorder* recorder)
      : plan_(plan),
        facts_(facts),
        recorder_(recorder),
        function_(*plan.blocks.front().block->getParent()),
        is_clone_(facts.clones.IsClone(function_)),
        zero_(llvm::IRBuilder<>(function_.getContext()).getInt64(0)),
        path_{Meter(facts.runtime, zero_, plan.estimated, plan.guessed)} {}

  void Run() {
    GatherAllocas(function_.getEntryBlock());
    Survey();
    if (is_clone_) path_.meter.Restart(&*std::prev(function_.arg_end()));
    for (const BlockPlan& block : plan_.blocks) Visit(block);
    for (const BlockPlan& block : plan_.blocks) Join(*block.block);
    if (recorder_ != nullptr) recorder_->Finish();
  }

 private:
  struct Path {
    Meter meter;
    bool tested = false;  // The budget, since the function was entered.
  };

  struct Arrival {
    llvm::Instruction* terminator;
    Path path;
    double priority;  // How much it matters that the edge adds nothing.
  };

  struct Block {
    bool is_loop_head = false;
    bool in_spin_loop = false;
    bool is_tested_before = false;  // On each edge into it.
    std::vector<Arrival> arrivals;
    llvm::PHINode* spent = nullptr;  // Not yet in the block.
    Chain pending = abi::kNone;
    std::optional<size_t> charge;  // What a loop's head adds at once.
    llvm::BasicBlock* spin_latch = nullptr;
    llvm::Value* spin_unchanged = nullptr;
    llvm::Value* spin_start = nullptr;
  };

  void Survey() {
    for (const BlockPlan& block : plan_.blocks) {
      blocks_[block.block].is_tested_before = IsDispatch(*block.block);
      for (const EdgePlan& edge : block.edges) {
        const auto seen = blocks_.find(edge.to);
        if (seen != blocks_.end()) seen->second.is_loop_head = true;
      }
      for (const llvm::Instruction& instruction : *block.block) {
        if (ordering_points_.Contains(instruction))
          ordered_.insert(&instruction);
      }
    }
    for (const SpinLoop& loop : FindSpinLoops(function_)) {
      for (llvm::BasicBlock* block : loop.blocks)
        blocks_[block].in_spin_loop = true;
      blocks_[loop.header].is_tested_before = false;
      blocks_[loop.header].spin_latch = loop.latch;
      blocks_[loop.header].spin_unchanged = EmitUnchanged(loop);
    }
  }

  static const Arrival& Foremost(const Block& block) {
    return *std::ranges::max_element(block.arrivals, {}, &Arrival::priority);
  }

  void Enter(llvm::BasicBlock& source) {
    Block& block = blocks_[&source];
    if (block.arrivals.empty()) return;
    path_ = Foremost(block).path;
    Meter& meter = path_.meter;
    bool all_alike = !block.is_loop_head;
    for (const Arrival& arrival : block.arrivals) {
      path_.tested &= arrival.path.tested;
      all_alike &= arrival.path.meter.spent() == meter.spent() &&
                   arrival.path.meter.pending() == meter.pending();
    }
    if (source.isEHPad()) {
      // The thrower has paid, and the ways here differ by too little to matter.
      meter.Restart(zero_, meter.pending());
    } else if (!all_alike) {
      block.spent = llvm::PHINode::Create(zero_->getType(), 2, "spent");
      block.pending = meter.pending();
      meter.Restart(block.spent,
                    block.is_loop_head ? abi::kNone : block.pending);
    }
    if (!block.is_loop_head) return;
    llvm::Instruction* at = &*source.getFirstInsertionPt();
    path_.tested = true;
    if (block.is_tested_before) return;
    if (block.spent != nullptr) block.charge = meter.AddOpenCharge(at);
    meter.TestBudget(at);
    if (block.spin_latch == nullptr) return;
    // One test serves the whole round. Otherwise another thread could write, in
    // mid-round, to what had been read, and the round would not repeat after
    // all.
    meter.TestOrder(at);
    block.spin_start = meter.spent();
  }

  void Visit(const BlockPlan& block) {
    const auto code = llvm::to_vector(llvm::make_pointer_range(*block.block));
    llvm::CallInst* const tail_call = TailCallOf(*block.block);
    const bool in_spin_loop = blocks_[block.block].in_spin_loop;
    terminator_ = block.block->getTerminator();
    normal_edge_ = nullptr;
    has_left_ = false;
    Enter(*block.block);
    ChargeTables& charge_tables = facts_.runtime.charge_tables();
    charge_tables.Seal();
    charge_tables.set_spins(in_spin_loop);
    place_ = charge_tables.PlaceOf(function_);
    for (const llvm::Instruction* instruction : llvm::reverse(code)) {
      place_ = charge_tables.PlaceOf(*instruction, place_);
    }
    Cost charged;
    for (llvm::Instruction* instruction : code) {
      if (llvm::isa<llvm::PHINode>(instruction) || instruction->isEHPad())
        continue;
      const auto found = block.reached.find(instruction);
      Cost reached = found == block.reached.end() ? charged : found->second;
      if (instruction == tail_call) reached = block.exit;
      if (instruction == terminator_ && block.edges.empty())
        reached = block.exit;
      place_ = charge_tables.PlaceOf(*instruction, place_);
      path_.meter.Add(reached - charged, place_);
      charged = reached;
      if (ordered_.erase(instruction) && !in_spin_loop) {
        path_.meter.TestOrder(instruction);
      }
      // Nothing may come between a tail call and its return.
      MarkIfTargetOnly(*instruction, has_left_ ? *tail_call : *instruction);
      if (recorder_ != nullptr) recorder_->Visit(*instruction, path_.meter);
      const bool is_followed = !in_spin_loop && HookLibraryCalls(*instruction);
      VisitInstruction(*instruction, instruction == tail_call && !is_followed);
    }
    // What all edges share needs no correction where they meet again.
    const Cost least = block.LeastCost();
    path_.meter.Add(least - charged, place_);
    for (const EdgePlan& edge : block.edges) Leave(block, edge, least);
  }

  void MarkIfTargetOnly(const llvm::Instruction& instruction,
                        llvm::Instruction& at) {
    const llvm::StringRef symbol = plan_.target_only.lookup(&instruction);
    if (symbol.empty()) return;
    llvm::IRBuilder<> builder(&at);
    facts_.runtime.NoteGuess(
        builder, offsetof(abi::HostState, target_only_function), symbol);
  }

  // True if that put code after the instruction.
  bool HookLibraryCalls(llvm::Instruction& instruction) {
    const auto found = plan_.library_calls.find(&instruction);
    if (found == plan_.library_calls.end()) return false;
    llvm::Instruction* after = nullptr;
    const auto point_after = [&] {
      auto* invoke = llvm::dyn_cast<llvm::InvokeInst>(&instruction);
      if (after != nullptr) return after;
      if (invoke == nullptr) return after = instruction.getNextNode();
      return after = normal_edge_ =
                 SplitEdges(*invoke, invoke->getNormalDest());
    };
    for (const LibraryCall& call : found->second) {
      EmitLibraryHooks(call, instruction, place_, facts_.runtime, point_after);
    }
    return after != nullptr;
  }

  void VisitInstruction(llvm::Instruction& instruction, bool is_tail_call) {
    if (llvm::isa<llvm::ResumeInst>(instruction)) path_.meter.Pay(&instruction);
    if (UsesTls(instruction)) {
      path_.meter.Reach(nullptr, &instruction);
      const auto* intrinsic = llvm::dyn_cast<llvm::IntrinsicInst>(&instruction);
      if (intrinsic != nullptr &&
          intrinsic->getIntrinsicID() == llvm::Intrinsic::threadlocal_address) {
        PinTlsAddress(instruction);
      }
    }
    if (auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction)) {
      VisitCall(*call, is_tail_call);
    } else if (auto* exit = llvm::dyn_cast<llvm::ReturnInst>(&instruction)) {
      if (is_clone_) {
        FunctionClones::Return(*exit, path_.meter.Total(exit));
      } else if (!has_left_) {
        PrepareToReturn(exit);
      }
    }
  }

  // TLS that was stale on entry has an annotated caller to look after it.
  void PrepareToReturn(llvm::Instruction* at) {
    // The caller may be a loop that tests nothing, such as qsort's.
    if (!path_.tested &&
        (!function_.hasLocalLinkage() || function_.hasAddressTaken())) {
      path_.meter.TestBudget(at);
    }
    path_.meter.Pay(at);
    // A library's callback may also have moved to another host thread.
    if (facts_.effects.MaySwitch(function_) || function_.hasAddressTaken()) {
      path_.meter.ReachCaller(at);
    }
    has_left_ = true;
  }

  void VisitCall(llvm::CallBase& call, bool is_tail_call) {
    Meter& meter = path_.meter;
    const CallKind kind = facts_.effects.KindOf(call);
    const bool to_clone = facts_.clones.CanRedirect(call);
    if (is_tail_call && !is_clone_ && !to_clone) PrepareToReturn(&call);
    if (kind == CallKind::kNone && !to_clone) return;
    // The annotated callee writes to the budget, whatever it was before.
    call.removeFnAttr(llvm::Attribute::Memory);
    if (!to_clone || plan_.estimated) meter.Pay(&call);
    const bool may_recur =
        call.getCalledFunction() == &function_ && to_clone
            ? false  // A wrapper.
            : kind == CallKind::kUnknown ||
                  (kind == CallKind::kAnnotated &&
                   !facts_.effects.IsLeaf(*KnownCallee(call)));
    if (may_recur && !std::exchange(path_.tested, true))
      meter.TestBudget(&call);
    if (to_clone) {
      CallClone(call);
      return;
    }
    if (kind != CallKind::kAnnotated) {
      meter.Reach(call.isInlineAsm() ? nullptr : call.getCalledOperand(),
                  &call);
    }
    // longjmp can close a loop that the control flow does not show.
    if (call.hasFnAttr(llvm::Attribute::ReturnsTwice) && !call.isTerminator() &&
        !is_tail_call) {
      meter.TestBudget(call.getNextNode());
    }
  }

  void CallClone(llvm::CallBase& call) {
    auto* invoke = llvm::dyn_cast<llvm::InvokeInst>(&call);
    if (invoke != nullptr)
      normal_edge_ = SplitEdges(call, invoke->getNormalDest());
    const FunctionClones::Call made =
        facts_.clones.Redirect(call, path_.meter.Total(&call));
    if (invoke != nullptr) terminator_ = made.call;
    path_.meter.Restart(made.spent);
    if (!plan_.estimated) return;
    // What the callee spent is not an estimate.
    auto* result = llvm::cast<llvm::Instruction>(made.spent);
    Meter(facts_.runtime, result, /*estimated=*/false, /*guessed=*/false)
        .Pay(invoke != nullptr ? normal_edge_ : result->getNextNode());
    path_.meter.Restart(zero_);
  }

  void Leave(const BlockPlan& from, const EdgePlan& edge, Cost charged) {
    Block& to = blocks_[edge.to];
    Arrival arrival = {terminator_, path_, edge.frequency};
    if (normal_edge_ != nullptr && !edge.to->isEHPad()) {
      arrival.terminator = normal_edge_;
    }
    Meter& meter = arrival.path.meter;
    facts_.runtime.charge_tables().Seal();
    meter.Add(edge.cost - charged, place_);
    const bool spins = to.spin_latch == from.block;
    const bool tests = to.is_loop_head && to.is_tested_before;
    if (!CanSplit(*arrival.terminator, *edge.to)) {
      arrival.priority = std::numeric_limits<double>::infinity();
    } else if (spins || tests || !edge.surcharges.empty()) {
      llvm::Instruction* at = SplitEdges(*arrival.terminator, edge.to);
      for (const Surcharge& surcharge : edge.surcharges)
        meter.Add(surcharge, place_, at);
      if (spins) meter.Spin(to.spin_unchanged, to.spin_start, at);
      if (tests) meter.TestBudget(at);
      arrival.terminator = at;
    } else if (arrival.terminator->getNumSuccessors() > 1) {
      arrival.priority *= 4;  // Adding on this edge would take a jump as well.
    }
    to.arrivals.push_back(arrival);
  }

  void Join(llvm::BasicBlock& source) {
    Block& block = blocks_[&source];
    if (block.spent == nullptr) return;
    if (block.charge) {
      block.pending = Foremost(block).path.meter.pending();
      facts_.runtime.charge_tables().SetCharge(*block.charge,
                                               {block.pending, abi::kNone});
    }
    for (Arrival& arrival : block.arrivals) {
      Meter& meter = arrival.path.meter;
      llvm::Instruction* at = arrival.terminator;
      if (meter.pending() != block.pending && at->getNumSuccessors() > 1 &&
          CanSplit(*at, source)) {
        at = SplitEdges(*at, &source);
      }
      llvm::Value* spent = meter.Total(at, block.pending);
      for (const llvm::BasicBlock* to : llvm::successors(at)) {
        if (to == &source) block.spent->addIncoming(spent, at->getParent());
      }
    }
    block.spent->insertInto(&source, source.begin());
  }

  const CostPlan& plan_;
  const ModuleFacts& facts_;
  AccessRecorder* const recorder_;
  llvm::Function& function_;
  const bool is_clone_;
  llvm::Constant* const zero_;
  OrderingPoints ordering_points_;
  llvm::DenseSet<const llvm::Instruction*> ordered_;
  std::map<const llvm::BasicBlock*, Block> blocks_;

  // Of the block being visited.
  Path path_;
  int32_t place_ = 0;
  llvm::Instruction* terminator_ = nullptr;
  llvm::Instruction* normal_edge_ = nullptr;  // Of an invoke that code follows.
  bool has_left_ = false;                     // By a tail call.
};

}  // namespace

void Instrument(const CostPlan& plan, const ModuleFacts& facts,
                AccessRecorder* recorder) {
  Instrumenter(plan, facts, recorder).Run();
}

}  // namespace rtshim::annotate
