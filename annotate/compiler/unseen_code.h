// Source code that only a cross compiler would see. The front end runs for the
// host, so what stands under `#ifdef __aarch64__` is never timed.

#ifndef RTSHIM_ANNOTATE_COMPILER_UNSEEN_CODE_H_
#define RTSHIM_ANNOTATE_COMPILER_UNSEEN_CODE_H_

#include <llvm/ADT/StringMap.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/MemoryBuffer.h>

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "annotate/compiler/options.h"
#include "annotate/compiler/target_only_lines.h"
#include "annotate/isa/instruction_set.h"

namespace rtshim::annotate {

// Reads the source file, the files that its functions come from, and whatever
// those include, but no system header.
class UnseenCode {
 public:
  UnseenCode(const llvm::Module& module, const Conventions& conventions,
             const Options& options);

  // At most once.
  void Warn() const;

  bool empty() const;
  // The function's lines that the target's compiler would read differently.
  std::set<int> LinesIn(const llvm::DISubprogram& function) const;

 private:
  // Gives the file's index.
  std::optional<size_t> Add(const std::string& path);
  void AddIncludesOf(size_t file);

  OneSidedMacros macros_;
  std::vector<std::string> folders_;
  llvm::StringMap<size_t> by_real_path_;
  llvm::DenseMap<const llvm::DIFile*, std::optional<size_t>> by_debug_file_;
  // For each file.
  std::vector<std::unique_ptr<llvm::MemoryBuffer>> buffers_;
  std::vector<SourceFile> files_;
  std::vector<std::set<int>> lines_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_UNSEEN_CODE_H_
