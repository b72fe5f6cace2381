#include "annotate/compiler/optimizer.h"

#include <llvm/MC/MCSubtargetInfo.h>
#include <llvm/MC/TargetRegistry.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/StandardInstrumentations.h>

#include <algorithm>
#include <map>
#include <set>

namespace rtshim::annotate {
namespace {

constexpr char kFeatures[] = "target-features";
constexpr const char* kCpuAttributes[] = {"target-cpu", "tune-cpu", kFeatures};
constexpr char kAside[] = "rtshim-host-";

void Rename(llvm::Function& function, const std::string& from,
            const std::string& to) {
  const llvm::Attribute attribute = function.getFnAttribute(from);
  function.removeFnAttr(to);
  if (!attribute.isValid()) return;
  function.removeFnAttr(from);
  function.addFnAttr(to, attribute.getValueAsString());
}

llvm::StringRef HostFeatures(const llvm::Function& function) {
  return function.getFnAttribute(std::string(kAside) + kFeatures)
      .getValueAsString();
}

// With __attribute__((target)), functions differ in what the host may run in
// them and in how it passes vectors. The target's optimiser cannot see that, so
// it is told not to inline into a function with fewer features, and given
// feature strings that differ, which stops it from changing signatures between
// them.
void KeepHostFeaturesApart(llvm::Module& module, llvm::TargetMachine& target) {
  std::map<llvm::StringRef, std::set<llvm::StringRef>> kinds;
  for (const llvm::Function& function : module) {
    const llvm::StringRef features = HostFeatures(function);
    if (function.isDeclaration() || features.empty() ||
        kinds.contains(features)) {
      continue;
    }
    for (llvm::StringRef feature : llvm::split(features, ',')) {
      if (feature.starts_with("+")) kinds[features].insert(feature);
    }
  }
  if (kinds.size() < 2) return;
  for (llvm::Function& function : module) {
    const auto kind = kinds.find(HostFeatures(function));
    if (function.isDeclaration() || kind == kinds.end()) continue;
    function.addFnAttr(
        kFeatures, target.getTargetFeatureString().str() +
                       std::string(std::distance(kinds.begin(), kind), ','));
    const auto fits_caller = [&](const llvm::Use& use) {
      const auto* call = llvm::dyn_cast<llvm::CallBase>(use.getUser());
      if (call == nullptr || !call->isCallee(&use)) return false;
      const auto caller = kinds.find(HostFeatures(*call->getFunction()));
      return caller != kinds.end() &&
             std::ranges::includes(caller->second, kind->second);
    };
    const bool fits_anywhere = llvm::all_of(kinds, [&](const auto& other) {
      return std::ranges::includes(other.second, kind->second);
    });
    if (!fits_anywhere && !llvm::all_of(function.uses(), fits_caller) &&
        !function.hasFnAttribute(llvm::Attribute::AlwaysInline)) {
      function.addFnAttr(llvm::Attribute::NoInline);
    }
  }
}

// The host's layout of memory, with the target's register widths and preferred
// alignments. The target's promise that functions are aligned is left out.
std::string SharedLayout(llvm::StringRef host, llvm::StringRef target) {
  llvm::SmallVector<llvm::StringRef> parts;
  for (llvm::StringRef part : llvm::split(host, '-')) {
    if (!part.starts_with("n")) parts.push_back(part);
  }
  for (llvm::StringRef part : llvm::split(target, '-')) {
    if (part.starts_with("n") || part.starts_with("i")) parts.push_back(part);
  }
  return llvm::join(parts, "-");
}

void RunPipeline(llvm::Module& module, llvm::TargetMachine& target,
                 const Options& options, llvm::OptimizationLevel level) {
  const bool is_full = level.getSpeedupLevel() > 1;
  llvm::PipelineTuningOptions tuning;
  tuning.LoopUnrolling = options.unroll_loops.value_or(is_full);
  tuning.LoopInterleaving = tuning.LoopUnrolling;
  tuning.LoopVectorization =
      options.vectorize_loops.value_or(is_full && level.getSizeLevel() < 2);
  tuning.SLPVectorization = options.vectorize_blocks.value_or(is_full);
  tuning.CallGraphProfile = false;

  llvm::PassInstrumentationCallbacks callbacks;
  llvm::OptNoneInstrumentation skip_optnone(/*DebugLogging=*/false);
  skip_optnone.registerCallbacks(callbacks);
  llvm::PassBuilder builder(&target, tuning, std::nullopt, &callbacks);
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager components;
  llvm::ModuleAnalysisManager modules;
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(components);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, components, modules);
  builder.buildPerModuleDefaultPipeline(level).run(module, modules);
}

}  // namespace

std::unique_ptr<llvm::TargetMachine> CreateTargetMachine(
    const llvm::Module& module, const Options& options,
    const Conventions& conventions, llvm::OptimizationLevel level) {
  std::string error;
  const llvm::Target* target =
      llvm::TargetRegistry::lookupTarget(conventions.triple, error);
  if (target == nullptr) return nullptr;
  const std::unique_ptr<llvm::MCSubtargetInfo> cpus(
      target->createMCSubtargetInfo(conventions.triple, "", ""));
  if (!cpus->isCPUStringValid(options.cpu)) return nullptr;

  llvm::TargetOptions settings;
  settings.UseInitArray = true;
  settings.FunctionSections = options.function_sections.value_or(false);
  std::unique_ptr<llvm::TargetMachine> machine(target->createTargetMachine(
      conventions.triple, options.cpu, conventions.features, settings,
      module.getPICLevel() == llvm::PICLevel::NotPIC ? llvm::Reloc::Static
                                                     : llvm::Reloc::PIC_,
      std::nullopt,
      static_cast<llvm::CodeGenOptLevel>(level.getSpeedupLevel())));
  // Outlined code would run outside the function that pays for it.
  machine->setMachineOutliner(false);
  return machine;
}

void OptimizeForTarget(llvm::Module& module, llvm::TargetMachine& target,
                       const Options& options, llvm::OptimizationLevel level) {
  const std::string host_triple = module.getTargetTriple();
  const std::string host_layout = module.getDataLayoutStr();
  module.setTargetTriple(target.getTargetTriple().str());
  module.setDataLayout(SharedLayout(
      host_layout, target.createDataLayout().getStringRepresentation()));
  for (llvm::Function& function : module) {
    for (const char* name : kCpuAttributes) {
      Rename(function, name, std::string(kAside) + name);
    }
  }
  KeepHostFeaturesApart(module, target);

  RunPipeline(module, target, options, level);

  module.setTargetTriple(host_triple);
  module.setDataLayout(host_layout);
  for (llvm::Function& function : module) {
    for (const char* name : kCpuAttributes) {
      Rename(function, std::string(kAside) + name, name);
    }
  }
}

}  // namespace rtshim::annotate
