#include "annotate/compiler/code_generator.h"

#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/Analysis/TargetTransformInfo.h>
#include <llvm/CodeGen/MachineFunctionPass.h>
#include <llvm/CodeGen/MachineInstrBuilder.h>
#include <llvm/CodeGen/MachineModuleInfo.h>
#include <llvm/CodeGen/Passes.h>
#include <llvm/CodeGen/TargetInstrInfo.h>
#include <llvm/CodeGen/TargetPassConfig.h>
#include <llvm/CodeGen/TargetSubtargetInfo.h>
#include <llvm/IR/LegacyPassManager.h>
#include <llvm/IR/ValueHandle.h>
#include <llvm/MC/MCContext.h>

#include <functional>

#include "annotate/compiler/hidden_accesses.h"

namespace rtshim::annotate {
namespace {

template <int kInstance>
class Step : public llvm::MachineFunctionPass {
 public:
  explicit Step(std::function<void(llvm::MachineFunction&)> action)
      : MachineFunctionPass(id_), action_(std::move(action)) {}

  void getAnalysisUsage(llvm::AnalysisUsage& usage) const override {
    usage.setPreservesAll();
    MachineFunctionPass::getAnalysisUsage(usage);
  }

  bool runOnMachineFunction(llvm::MachineFunction& function) override {
    action_(function);
    return true;
  }

 private:
  static inline char id_ = 0;
  std::function<void(llvm::MachineFunction&)> action_;
};

std::optional<int> MarkOf(const llvm::MachineInstr& instruction) {
  if (!instruction.isDebugLabel() || !instruction.getOperand(0).isImm()) {
    return std::nullopt;
  }
  return static_cast<int>(instruction.getOperand(0).getImm());
}

void AddMark(llvm::MachineBasicBlock& block, int mark) {
  const llvm::TargetInstrInfo& instructions =
      *block.getParent()->getSubtarget().getInstrInfo();
  llvm::BuildMI(block, block.begin(), llvm::DebugLoc(),
                instructions.get(llvm::TargetOpcode::DBG_LABEL))
      .addImm(mark);
}

class Tracker {
 public:
  Tracker(const std::vector<BlockOrder>& functions,
          std::vector<FunctionLayout>& layouts)
      : layouts_(layouts) {
    layouts.resize(functions.size());
    for (const auto& [index, blocks] : llvm::enumerate(functions)) {
      Source& source = sources_[blocks.front()->getParent()];
      source.index = index;
      source.blocks.assign(blocks.begin(), blocks.end());
    }
  }

  // An IR block starts at the first machine block that was made from it.
  void Mark(llvm::MachineFunction& function) {
    const auto source = sources_.find(&function.getFunction());
    if (source == sources_.end()) return;
    llvm::DenseMap<const llvm::Value*, int> unmarked;
    for (const auto& [index, block] : llvm::enumerate(source->second.blocks)) {
      if (block != nullptr && index > 0)
        unmarked[block] = static_cast<int>(index);
    }
    for (llvm::MachineBasicBlock& block : function) {
      const auto found = unmarked.find(block.getBasicBlock());
      if (found == unmarked.end()) continue;
      AddMark(block, found->second);
      source->second.heads[&block] = {block.getBasicBlock(), found->second};
      unmarked.erase(found);
    }
    AddMark(function.front(), 0);
  }

  void Record(llvm::MachineFunction& function) {
    const auto source = sources_.find(&function.getFunction());
    if (source == sources_.end()) return;
    for (llvm::MachineBasicBlock& block : function) {
      RestoreMark(block, source->second);
    }
    function.RenumberBlocks();
    FunctionLayout& layout = layouts_[source->second.index];
    llvm::MachineInstr* last = nullptr;
    next_label_is_wanted_ = false;
    for (llvm::MachineBasicBlock& block : function) {
      layout.blocks.push_back(RecordBlock(block, last));
    }
    layout.end = next_label_;
    if (last == nullptr) {
      layout.blocks.clear();
    } else {
      last->setPostInstrSymbol(function, NewLabel(function));
    }
  }

 private:
  struct Source {
    size_t index = 0;
    std::vector<llvm::WeakVH> blocks;  // The back end deletes some.
    llvm::DenseMap<const llvm::MachineBasicBlock*,
                   std::pair<const llvm::BasicBlock*, int>>
        heads;
  };

  // When the branch folder hoists the common start of two blocks into their
  // predecessor, it takes one mark along and drops the other.
  static void RestoreMark(llvm::MachineBasicBlock& block,
                          const Source& source) {
    const auto head = source.heads.find(&block);
    if (head == source.heads.end() ||
        head->second.first != block.getBasicBlock()) {
      return;
    }
    const int mark = head->second.second;
    const auto is_mark = [&](const auto& other) {
      return MarkOf(other) == mark;
    };
    if (llvm::any_of(block, is_mark)) return;
    for (llvm::MachineBasicBlock* predecessor : block.predecessors()) {
      const auto hoisted = llvm::find_if(*predecessor, is_mark);
      if (hoisted != predecessor->end()) hoisted->eraseFromParent();
    }
    AddMark(block, mark);
  }

  llvm::MCSymbol* NewLabel(llvm::MachineFunction& function) {
    next_label_is_wanted_ = false;
    return function.getContext().createLocalSymbol(
        kLabelPrefix + std::to_string(next_label_++));
  }

  // The label of the next real instruction, in this block or a later one.
  uint64_t WantLabel() {
    next_label_is_wanted_ = true;
    return next_label_;
  }

  BlockLayout RecordBlock(llvm::MachineBasicBlock& block,
                          llvm::MachineInstr*& last) {
    llvm::MachineFunction& function = *block.getParent();
    BlockLayout layout;
    layout.address = WantLabel();
    for (llvm::MachineInstr& instruction : llvm::make_early_inc_range(block)) {
      if (const std::optional<int> mark = MarkOf(instruction)) {
        layout.marks.push_back({.block = *mark, .address = WantLabel()});
        instruction.eraseFromParent();
      } else if (!instruction.isMetaInstruction()) {
        FindHiddenAccesses(
            instruction, [&] { return WantLabel(); }, layout.accesses);
        if (next_label_is_wanted_) {
          instruction.setPreInstrSymbol(function, NewLabel(function));
        }
        last = &instruction;
      }
    }
    for (auto to = block.succ_begin(); to != block.succ_end(); ++to) {
      layout.successors.push_back(
          {.to = (*to)->getNumber(),
           .weight = static_cast<double>(
                         block.getSuccProbability(to).getNumerator()) /
                     llvm::BranchProbability::getDenominator()});
    }
    return layout;
  }

  std::vector<FunctionLayout>& layouts_;
  llvm::DenseMap<const llvm::Function*, Source> sources_;
  uint64_t next_label_ = 0;
  bool next_label_is_wanted_ = false;
};

}  // namespace

GeneratedCode GenerateCode(llvm::Module& module, llvm::TargetMachine& target,
                           const std::vector<BlockOrder>& functions,
                           const CallFinder& finder) {
  GeneratedCode code;
  Tracker tracker(functions, code.layouts);
  llvm::SmallString<0> object;
  llvm::raw_svector_ostream stream(object);

  // The pipeline of TargetMachine::addPassesToEmitFile, with our steps.
  auto& machine = static_cast<llvm::LLVMTargetMachine&>(target);
  llvm::legacy::PassManager passes;
  passes.add(new llvm::TargetLibraryInfoWrapperPass(target.getTargetTriple()));
  passes.add(
      llvm::createTargetTransformInfoWrapperPass(target.getTargetIRAnalysis()));
  auto* info = new llvm::MachineModuleInfoWrapperPass(&machine);
  llvm::TargetPassConfig* pipeline = machine.createPassConfig(passes);
  pipeline->setDisableVerify(true);
  passes.add(pipeline);
  passes.add(info);
  pipeline->insertPass(&llvm::PrologEpilogCodeInserterID,
                       new Step<0>([&](auto& f) { tracker.Mark(f); }));
  pipeline->insertPass(&llvm::FinalizeISelID, new Step<2>([&](auto& f) {
    finder.FindInTarget(f, code.calls);
  }));
  pipeline->addISelPasses();
  pipeline->addMachinePasses();
  pipeline->setInitialized();
  passes.add(new Step<1>([&](auto& f) { tracker.Record(f); }));
  machine.addAsmPrinter(passes, stream, nullptr,
                        llvm::CodeGenFileType::ObjectFile,
                        info->getMMI().getContext());
  passes.add(llvm::createFreeMachineFunctionPass());
  passes.run(module);
  code.object = object.str();
  return code;
}

}  // namespace rtshim::annotate
