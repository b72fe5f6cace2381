// Chooses where the host's code says that the target would run other code.
//
// The optimiser has moved, merged and dropped the code around a conditional, so
// the marks cover each function that has such lines, wherever it was inlined.
// The exception is a loop that has none of the lines and makes calls: it may be
// a thread's loop of jobs, after start-up code. It is marked only on the way
// in. If nothing is left of a call to such a function, the call's line counts
// as one of the caller's.

#ifndef RTSHIM_ANNOTATE_COMPILER_TARGET_ONLY_MARKS_H_
#define RTSHIM_ANNOTATE_COMPILER_TARGET_ONLY_MARKS_H_

#include <llvm/ADT/DenseMap.h>
#include <llvm/IR/Module.h>

#include <map>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "annotate/compiler/unseen_code.h"

namespace rtshim::annotate {

class TargetOnlyMarks {
 public:
  struct SourceFunction {
    std::string symbol;
    std::set<int> lines;  // Those that differ on the target.
  };

  // Before the module is optimised.
  TargetOnlyMarks(const llvm::Module& module, const UnseenCode& unseen);

  // Afterwards, and before Place().
  void FollowDroppedCalls(const llvm::Module& module);

  // The instructions to put a mark before, each with the symbol to name.
  llvm::DenseMap<const llvm::Instruction*, llvm::StringRef> Place(
      llvm::Function& function) const;

 private:
  // The file, line and name, which the optimiser's copies of a function share.
  using Key = std::tuple<const llvm::DIFile*, unsigned, llvm::StringRef>;
  // The caller, line and column.
  using Site = std::tuple<Key, unsigned, unsigned>;

  static Key KeyOf(const llvm::DISubprogram& function);
  static Site SiteOf(const llvm::DILocation& location);

  std::map<Key, SourceFunction> functions_;
  std::multimap<Site, Key> calls_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_TARGET_ONLY_MARKS_H_
