// Emits the IR for everything in shim/annotated/abi.h: the host's state, the
// hooks, the price table and the module's record.

#ifndef RTSHIM_ANNOTATE_COMPILER_RUNTIME_INTERFACE_H_
#define RTSHIM_ANNOTATE_COMPILER_RUNTIME_INTERFACE_H_

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>

#include <map>
#include <string>
#include <vector>

#include "annotate/timing/cost.h"

namespace rtshim::annotate {

class RuntimeInterface {
 public:
  explicit RuntimeInterface(llvm::Module& module);

  // The field of abi::HostState at `offset`.
  llvm::Constant* StateField(size_t offset) const;

  void CallHook(llvm::IRBuilderBase& builder, llvm::StringRef name,
                llvm::ArrayRef<llvm::Value*> arguments = {});

  // Prices asked for from now on belong to this function. Gives its `ran` flag.
  llvm::Constant* BeginFunction(llvm::StringRef name, bool estimated);

  // The address of consecutive prices for `costs`.
  llvm::Constant* Prices(const std::vector<Cost>& costs);

  // Emits the tables, and the constructor that registers them.
  void Finish(const std::string& target);

 private:
  struct FunctionRecord {
    std::string name;
    size_t first_charge;
    bool estimated;
  };

  llvm::GlobalVariable* Define(llvm::Constant* value, bool is_constant,
                               const llvm::Twine& name);
  llvm::Constant* Text(llvm::StringRef text);
  llvm::Constant* SectionBound(llvm::StringRef prefix);
  llvm::Constant* DefineFunctions();
  llvm::Constant* DefinePrices();
  llvm::Constant* DefineCharges();
  void DefineBuiltFor(const std::string& target);

  llvm::Module& module_;
  llvm::IRBuilder<> constants_;
  // Stand-ins until the tables' sizes are known.
  llvm::GlobalVariable* prices_;
  llvm::GlobalVariable* function_table_;
  std::vector<FunctionRecord> functions_;
  std::vector<Cost> charges_;
  std::map<std::vector<Cost>, size_t> of_this_function_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_RUNTIME_INTERFACE_H_
