#include "annotate/compiler/target_only_marks.h"

#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/IntrinsicInst.h>

#include <utility>

namespace rtshim::annotate {
namespace {

using Marks = llvm::DenseMap<const llvm::Instruction*, llvm::StringRef>;

// A function of the source, and the call through which it was inlined, if any.
using Instance = std::pair<const llvm::DISubprogram*, const llvm::DILocation*>;

Instance InstanceOf(const llvm::DILocation& location) {
  return {location.getScope()->getSubprogram(), location.getInlinedAt()};
}

bool IsCall(const llvm::Instruction& instruction) {
  const auto* call = llvm::dyn_cast<llvm::CallBase>(&instruction);
  return call != nullptr && !call->isInlineAsm() &&
         !llvm::isa<llvm::IntrinsicInst>(call);
}

// Where the loop's statement begins and ends in the source, if that is known.
llvm::SmallVector<const llvm::DILocation*> BoundsOf(const llvm::Loop& loop) {
  llvm::SmallVector<const llvm::DILocation*> bounds;
  llvm::SmallVector<llvm::BasicBlock*> latches;
  loop.getLoopLatches(latches);
  for (const llvm::BasicBlock* latch : latches) {
    const llvm::MDNode* properties =
        latch->getTerminator()->getMetadata(llvm::LLVMContext::MD_loop);
    if (properties == nullptr) continue;
    for (const llvm::MDOperand& property : properties->operands()) {
      if (const auto* bound =
              llvm::dyn_cast_or_null<llvm::DILocation>(property))
        bounds.push_back(bound);
    }
  }
  return bounds;
}

// Marks one instance. It must visit a block after those that dominate it.
class InstanceMarker {
 public:
  InstanceMarker(Instance instance,
                 const TargetOnlyMarks::SourceFunction& source,
                 const llvm::DominatorTree& tree, const llvm::LoopInfo& loops,
                 Marks& marks)
      : instance_(std::move(instance)),
        source_(source),
        tree_(tree),
        loops_(loops),
        marks_(marks) {}

  // `run` changes with the block and at each call, where a job may end.
  void Visit(const llvm::Instruction& instruction, int line, int run) {
    const bool is_past = line == 0 || line > *source_.lines.rbegin();
    if (std::exchange(last_, {run, is_past}) == std::pair(run, is_past)) return;
    const llvm::Loop* spared = SparedLoopAround(*instruction.getParent());
    if (spared == nullptr) return Mark(instruction, is_past);
    const llvm::BasicBlock* head = spared->getHeader();
    if (llvm::is_contained(spared_heads_, head)) return;
    for (const llvm::BasicBlock* from : llvm::predecessors(head)) {
      if (!spared->contains(from)) Mark(*from->getTerminator(), is_past);
    }
    spared_heads_.push_back(head);
  }

 private:
  // Past the last of the lines, the first mark on a path is enough.
  void Mark(const llvm::Instruction& at, bool is_past) {
    const llvm::BasicBlock* block = at.getParent();
    const auto precedes = [&](const llvm::BasicBlock* other) {
      return tree_.dominates(other, block);
    };
    const auto precedes_in_round = [&](const llvm::BasicBlock* other) {
      return loops_[other] == loops_[block] && precedes(other);
    };
    if (is_past) {
      if (llvm::any_of(past_, precedes_in_round) ||
          (llvm::any_of(past_, precedes) &&
           llvm::any_of(spared_heads_, precedes))) {
        return;
      }
      past_.push_back(block);
    }
    marks_.try_emplace(&at, source_.symbol);
  }

  const llvm::Loop* SparedLoopAround(const llvm::BasicBlock& block) {
    const llvm::Loop* outermost = nullptr;
    for (const llvm::Loop* loop = loops_[&block]; loop != nullptr;
         loop = loop->getParentLoop()) {
      const auto [entry, is_new] = is_spared_.try_emplace(loop);
      if (is_new) entry->second = IsSpared(*loop);
      if (entry->second) outermost = loop;
    }
    return outermost;
  }

  bool IsSpared(const llvm::Loop& loop) const {
    std::set<int> bounds;
    for (const llvm::DILocation* bound : BoundsOf(loop)) {
      while (bound != nullptr && InstanceOf(*bound) != instance_)
        bound = bound->getInlinedAt();
      // It is a caller's loop, or comes from an #include in the function.
      if (bound == nullptr || bound->getFile() != instance_.first->getFile())
        return false;
      bounds.insert(static_cast<int>(bound->getLine()));
    }
    return !bounds.empty() &&
           source_.lines.lower_bound(*bounds.begin()) ==
               source_.lines.upper_bound(*bounds.rbegin()) &&
           llvm::any_of(loop.blocks(), [](const llvm::BasicBlock* block) {
             return llvm::any_of(*block, IsCall);
           });
  }

  const Instance instance_;
  const TargetOnlyMarks::SourceFunction& source_;
  const llvm::DominatorTree& tree_;
  const llvm::LoopInfo& loops_;
  Marks& marks_;
  std::pair<int, bool> last_ = {-1, false};
  llvm::DenseMap<const llvm::Loop*, bool> is_spared_;
  std::vector<const llvm::BasicBlock*> spared_heads_;
  std::vector<const llvm::BasicBlock*> past_;  // With a mark past the lines.
};

}  // namespace

TargetOnlyMarks::Key TargetOnlyMarks::KeyOf(
    const llvm::DISubprogram& function) {
  return {function.getFile(), function.getLine(), function.getName()};
}

TargetOnlyMarks::Site TargetOnlyMarks::SiteOf(
    const llvm::DILocation& location) {
  return {KeyOf(*InstanceOf(location).first), location.getLine(),
          location.getColumn()};
}

TargetOnlyMarks::TargetOnlyMarks(const llvm::Module& module,
                                 const UnseenCode& unseen) {
  if (unseen.empty()) return;
  for (const llvm::Function& function : module) {
    const llvm::DISubprogram* source = function.getSubprogram();
    if (source == nullptr || function.isDeclaration()) continue;
    functions_[KeyOf(*source)] = {
        llvm::GlobalValue::dropLLVMManglingEscape(function.getName()).str(),
        unseen.LinesIn(*source)};
    for (const llvm::Instruction& instruction : llvm::instructions(function)) {
      if (!IsCall(instruction) || !instruction.getDebugLoc()) continue;
      const auto* callee =
          llvm::dyn_cast<llvm::Function>(llvm::cast<llvm::CallBase>(instruction)
                                             .getCalledOperand()
                                             ->stripPointerCastsAndAliases());
      if (callee == nullptr || callee->getSubprogram() == nullptr) continue;
      calls_.emplace(SiteOf(*instruction.getDebugLoc()),
                     KeyOf(*callee->getSubprogram()));
    }
  }
}

void TargetOnlyMarks::FollowDroppedCalls(const llvm::Module& module) {
  if (calls_.empty()) return;
  for (const llvm::Function& function : module) {
    for (const llvm::Instruction& instruction : llvm::instructions(function)) {
      const llvm::DILocation* at = instruction.getDebugLoc();
      if (at == nullptr || llvm::isa<llvm::PHINode>(instruction)) continue;
      if (!IsCall(instruction)) at = at->getInlinedAt();
      for (; at != nullptr; at = at->getInlinedAt()) calls_.erase(SiteOf(*at));
    }
  }
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const auto& [site, callee] : calls_) {
      const auto& [caller, line, column] = site;
      if (functions_[callee].lines.empty()) continue;
      has_grown |= functions_[caller].lines.emplace(line).second;
    }
  }
}

Marks TargetOnlyMarks::Place(llvm::Function& function) const {
  Marks marks;
  if (functions_.empty()) return marks;
  const llvm::DominatorTree tree(function);
  const llvm::LoopInfo loops(tree);
  std::map<Instance, InstanceMarker> markers;
  int run = 0;
  for (const llvm::BasicBlock* block :
       llvm::ReversePostOrderTraversal<llvm::Function*>(&function)) {
    for (const llvm::Instruction& instruction : *block) {
      if (llvm::isa<llvm::PHINode, llvm::AllocaInst>(instruction) ||
          instruction.isEHPad())
        continue;
      for (const llvm::DILocation* at = instruction.getDebugLoc();
           at != nullptr; at = at->getInlinedAt()) {
        const Instance instance = InstanceOf(*at);
        const auto source = functions_.find(KeyOf(*instance.first));
        if (source == functions_.end() || source->second.lines.empty())
          continue;
        markers
            .try_emplace(instance, instance, source->second, tree, loops, marks)
            .first->second.Visit(instruction, static_cast<int>(at->getLine()),
                                 run);
      }
      if (IsCall(instruction) || instruction.isTerminator()) ++run;
    }
  }
  return marks;
}

}  // namespace rtshim::annotate
