// The pass plugin that rtshim-cc loads into clang.
//
// It takes the module before clang's first optimisation and returns it
// finished. Clang's own optimisations are then skipped; what it must still run
// (sanitizers, coverage, code generation) runs as usual.

#include <llvm/Passes/PassBuilder.h>
#include <llvm/Passes/PassPlugin.h>

#include "annotate/compiler/annotator.h"

namespace rtshim::annotate {
namespace {

class AnnotatePass : public llvm::PassInfoMixin<AnnotatePass> {
 public:
  explicit AnnotatePass(llvm::OptimizationLevel level) : level_(level) {}

  static bool isRequired() { return true; }

  llvm::PreservedAnalyses run(llvm::Module& module,
                              llvm::ModuleAnalysisManager& /*analyses*/) {
    Annotate(module, Options::Import(), level_);
    return llvm::PreservedAnalyses::none();
  }

 private:
  llvm::OptimizationLevel level_;
};

void Register(llvm::PassBuilder& builder) {
  builder.registerPipelineStartEPCallback(
      [](llvm::ModulePassManager& passes, llvm::OptimizationLevel level) {
        passes.addPass(AnnotatePass(level));
      });
  builder.getPassInstrumentationCallbacks()
      ->registerShouldRunOptionalPassCallback(
          [](llvm::StringRef pass, const llvm::Any& /*unit*/) {
            return pass.contains("Profil") ||
                   pass.contains("PGOInstrumentationGen");
          });
}

}  // namespace
}  // namespace rtshim::annotate

extern "C" [[gnu::visibility("default")]] llvm::PassPluginLibraryInfo
llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "rtshim", "1", rtshim::annotate::Register};
}
