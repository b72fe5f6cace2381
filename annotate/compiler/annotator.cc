#include "annotate/compiler/annotator.h"

#include <llvm/ADT/PostOrderIterator.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/CFG.h>
#include <llvm/IR/Verifier.h>
#include <llvm/Support/xxhash.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

#include "annotate/abi/abi.h"
#include "annotate/binary/target_objects.h"
#include "annotate/compiler/cycle_counter.h"
#include "annotate/compiler/instrumenter.h"
#include "annotate/compiler/optimizer.h"
#include "annotate/compiler/plain_names.h"
#include "annotate/compiler/target_code.h"
#include "annotate/compiler/target_form.h"
#include "annotate/compiler/target_only_marks.h"
#include "annotate/compiler/unseen_code.h"
#include "annotate/isa/isa.h"
#include "annotate/pipeline/flow_timing.h"

namespace rtshim::annotate {
namespace {

// A naked function has no room for our code, and the dynamic linker calls an
// ifunc's resolver before the hooks can be reached.
std::vector<llvm::Function*> FunctionsToAnnotate(llvm::Module& module) {
  llvm::DenseSet<const llvm::Function*> resolvers;
  for (const llvm::GlobalIFunc& ifunc : module.ifuncs()) {
    resolvers.insert(ifunc.getResolverFunction());
  }
  std::vector<llvm::Function*> functions;
  for (llvm::Function& function : module) {
    if (!function.isDeclarationForLinker() && !resolvers.contains(&function) &&
        !function.hasFnAttribute(llvm::Attribute::Naked)) {
      functions.push_back(&function);
    }
  }
  return functions;
}

void EmbedTargetObject(llvm::Module& module, const std::string& object) {
  std::string text;
  llvm::raw_string_ostream out(text);
  // The directives mean the same in Intel's syntax.
  out << ".pushsection " << kTargetObjectSection
      << ",\"\",@progbits\n.ascii \"";
  out.write_escaped(TargetObjectRecord(object));
  out << "\"\n.popsection";
  module.appendModuleInlineAsm(text);
}

struct ModulePlan {
  std::vector<CostPlan> functions;
  std::vector<AccessPlan> accesses;  // Empty for a target without caches.
  uint64_t code_hash = 0;
};

// Part of the fingerprint that stored calibrations are matched by. Unlike the
// object's bytes, the code's text does not depend on where the source lies.
uint64_t HashOf(const TargetCode& code, const InstructionSet& isa) {
  std::string text;
  for (const TargetFunction& function : code.functions) {
    for (const Instruction& instruction : function.code) {
      text += isa.FingerprintText(instruction);
    }
  }
  return llvm::xxh3_64bits(text);
}

void AssignCalls(const std::vector<LibraryCall>& calls,
                 const CallFinder& finder,
                 const std::vector<llvm::Function*>& functions,
                 std::vector<CostPlan>& plans) {
  llvm::DenseMap<const llvm::Function*, CostPlan*> plan_of;
  for (auto [function, plan] : llvm::zip(functions, plans))
    plan_of[function] = &plan;
  for (const LibraryCall& call : calls) {
    const llvm::Instruction* instruction = finder.InstructionOf(call);
    if (instruction == nullptr) continue;
    if (CostPlan* plan = plan_of.lookup(instruction->getFunction())) {
      plan->library_calls[instruction].push_back(call);
    }
  }
}

ModulePlan PlanModule(llvm::Module& module,
                      const std::vector<llvm::Function*>& functions,
                      llvm::TargetMachine& target, const InstructionSet& isa,
                      const Options& options, const RuntimeInterface& runtime,
                      MemoryTables* memory) {
  std::vector<BlockOrder> orders;
  for (llvm::Function* function : functions) {
    llvm::EliminateUnreachableBlocks(*function);
    const llvm::ReversePostOrderTraversal<llvm::Function*> order(function);
    orders.emplace_back(order.begin(), order.end());
  }
  const CallFinder finder(module);
  const std::optional<TargetCode> code =
      CompileForTarget(module, target, isa, options, orders, finder);
  if (code) {
    EmbedTargetObject(module, code->object);
    if (memory != nullptr) memory->ReadObject(code->object);
  } else {
    llvm::errs() << "rtshim-cc: note: " << module.getSourceFileName()
                 << " cannot be compiled for " << options.cpu
                 << "; the time of its functions is estimated\n";
  }
  std::vector<LibraryCall> calls;
  if (code) calls = code->calls;
  finder.FindInSource(/*all=*/!code, calls);
  std::vector<CostPlan> plans;
  std::vector<AccessPlan> accesses;
  for (const auto& [i, function] : llvm::enumerate(functions)) {
    const bool estimated =
        !code || !HasTargetForm(*function, isa.conventions());
    const bool guessed = !code || HasGuessedForm(*function, isa.conventions());
    VirtualizeCycleCounter(*function, runtime);
    MachineGraph machine = code ? BuildMachineGraph(code->functions[i].blocks,
                                                    code->functions[i].code)
                                : MachineGraph();
    if (options.times_pipeline == true) {
      TimeOnPipeline(**FindCoreTable(isa.conventions().isa, options.cpu),
                     machine);
    }
    CostPlan& plan = plans.emplace_back(PlanCosts(orders[i], machine, isa));
    plan.guessed = plan.estimated || guessed;
    plan.estimated |= estimated;
    ExposeTailCalls(plan);
    if (memory == nullptr) continue;
    AccessPlan& own = accesses.emplace_back();
    if (code) {
      PlanMachineAccesses(*function, {orders[i], code->functions[i], machine},
                          *memory, own);
    }
    PlanDataAccesses(*function, own);
  }
  AssignCalls(calls, finder, functions, plans);
  return {std::move(plans), std::move(accesses), code ? HashOf(*code, isa) : 0};
}

// One section for all would keep the linker from dropping unused functions, so
// -ffunction-sections has its way. The runtime then just switches TLS eagerly.
void PlaceInTextSection(llvm::Function& function, const Options& options) {
  if (!function.hasSection() && options.function_sections != true) {
    function.setSection(abi::kTextSection);
  }
}

void InstrumentModule(const std::vector<llvm::Function*>& functions,
                      const ModulePlan& module_plan, const Options& options,
                      RuntimeInterface& runtime, MemoryTables* memory) {
  const std::vector<CostPlan>& plans = module_plan.functions;
  std::vector<llvm::Function*> exact;
  for (const auto& [function, plan] : llvm::zip(functions, plans)) {
    function->removeFnAttr(llvm::Attribute::Memory);
    function->removeFnAttr(llvm::Attribute::Speculatable);
    if (!plan.estimated) exact.push_back(function);
  }
  CallEffects effects(functions);
  FunctionClones clones(exact, effects);
  const ModuleFacts facts = {runtime, effects, clones};
  for (const auto& [i, function, plan] : llvm::enumerate(functions, plans)) {
    llvm::Constant* ran =
        runtime.BeginFunction(function->getName(), plan.estimated);
    std::optional<AccessRecorder> recorder;
    if (memory != nullptr)
      recorder.emplace(module_plan.accesses[i], i, *memory, runtime);
    Instrument(plan, facts, recorder ? &*recorder : nullptr);
    if (plan.estimated) {
      llvm::IRBuilder<> builder(
          &*function->getEntryBlock().getFirstNonPHIOrDbgOrAlloca());
      builder.CreateStore(builder.getInt8(1), ran);
    }
    PlaceInTextSection(*function, options);
    if (llvm::Function* clone = clones.CloneOf(function)) {
      CostPlan wrapper;
      wrapper.blocks.emplace_back().block = &function->getEntryBlock();
      Instrument(wrapper, facts);
      PlaceInTextSection(*clone, options);
    }
  }
  clones.EraseUnusedWrappers();
}

}  // namespace

void Annotate(llvm::Module& module, const Options& options,
              llvm::OptimizationLevel level) {
  // IR that came from -emit-llvm has been through here.
  if (module.getNamedGlobal("__rtshim_built_for") != nullptr) return;
  const InstructionSet* isa = FindInstructionSet(options.isa);
  const std::unique_ptr<llvm::TargetMachine> target =
      isa == nullptr
          ? nullptr
          : CreateTargetMachine(module, options, isa->conventions(), level);
  if (target == nullptr) {
    module.getContext().emitError("rtshim-cc: clang knows no " + options.isa +
                                  " CPU '" + options.cpu +
                                  "'; correct cpu.model in the target");
    return;
  }
  const UnseenCode unseen(module, isa->conventions(), options);
  if (options.is_quiet != true) unseen.Warn();
  TargetOnlyMarks marks(module, unseen);
  const PlainLibraryNames plain_names(module);
  OptimizeForTarget(module, *target, options, level);

  const std::vector<llvm::Function*> functions = FunctionsToAnnotate(module);
  const std::unique_ptr<MemoryTables> memory =
      options.records_accesses == true
          ? std::make_unique<MemoryTables>(module, options)
          : nullptr;
  RuntimeInterface runtime(module);
  ModulePlan plan = PlanModule(module, functions, *target, *isa, options,
                               runtime, memory.get());
  marks.FollowDroppedCalls(module);
  for (auto [function, own] : llvm::zip(functions, plan.functions))
    own.target_only = marks.Place(*function);
  InstrumentModule(functions, plan, options, runtime, memory.get());
  runtime.Finish(options.target, plan.code_hash,
                 memory ? memory->Finish() : nullptr);

  // Broken IR could otherwise turn into wrong code without a word.
  std::string faults;
  llvm::raw_string_ostream out(faults);
  bool debug_info_is_broken = false;
  if (llvm::verifyModule(module, &out, &debug_info_is_broken)) {
    llvm::report_fatal_error(
        "rtshim-cc made invalid IR: " + llvm::Twine(faults),
        /*gen_crash_diag=*/false);
  }
}

}  // namespace rtshim::annotate
