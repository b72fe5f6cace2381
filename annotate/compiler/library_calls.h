// Finds the calls that the target's code makes out of the module.
//
// The IR does not tell: the back end expands a short memcpy or a square root in
// place, and makes calls of its own for wide division, long double and atomics.
// So the calls are read from each block just after instruction selection, and
// matched with the instructions that asked for them.

#ifndef RTSHIM_ANNOTATE_COMPILER_LIBRARY_CALLS_H_
#define RTSHIM_ANNOTATE_COMPILER_LIBRARY_CALLS_H_

#include <llvm/ADT/DenseMap.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/ValueHandle.h>

#include <string>
#include <vector>

namespace llvm {
class MachineFunction;
}  // namespace llvm

namespace rtshim::annotate {

struct LibraryCall {
  size_t instruction = 0;  // Its number in the module.
  std::string callee;
  bool has_arguments = false;  // They are the instruction's operands.
};

// Numbers a module's instructions, and follows them through later changes.
class CallFinder {
 public:
  explicit CallFinder(llvm::Module& module);

  // Null if it has been deleted.
  llvm::Instruction* InstructionOf(const LibraryCall& call) const;

  void FindInTarget(const llvm::MachineFunction& function,
                    std::vector<LibraryCall>& calls) const;

  // The calls that the IR alone shows. With `all`, for a module that has no
  // target code; otherwise those that FindInTarget cannot see.
  void FindInSource(bool all, std::vector<LibraryCall>& calls) const;

 private:
  const llvm::Module& module_;
  std::vector<llvm::WeakVH> instructions_;
  llvm::DenseMap<const llvm::Instruction*, size_t> numbers_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_LIBRARY_CALLS_H_
