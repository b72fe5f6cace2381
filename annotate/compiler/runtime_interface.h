// Emits the IR for everything in annotate/abi/abi.h: the host's state, the
// hooks, the price table and the module's record.

#ifndef RTSHIM_ANNOTATE_COMPILER_RUNTIME_INTERFACE_H_
#define RTSHIM_ANNOTATE_COMPILER_RUNTIME_INTERFACE_H_

#include <llvm/ADT/SetVector.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Module.h>

#include <string>
#include <vector>

#include "annotate/compiler/charge_tables.h"

namespace rtshim::annotate {

class RuntimeInterface {
 public:
  explicit RuntimeInterface(llvm::Module& module);

  // The field of abi::HostState at `offset`.
  llvm::Constant* StateField(size_t offset) const;

  void CallHook(llvm::IRBuilderBase& builder, llvm::StringRef name,
                llvm::ArrayRef<llvm::Value*> arguments = {});

  // Segments and call sites made from now on belong to this function. Gives its
  // `ran` flag.
  llvm::Constant* BeginFunction(llvm::StringRef name, bool estimated);

  ChargeTables& charge_tables() { return charge_tables_; }

  // Emits `sum` plus the price of the charge at `first`, or at `first + index`.
  llvm::Value* AddPrice(llvm::IRBuilderBase& builder, llvm::Value* sum,
                        size_t first, llvm::Value* index = nullptr) const;

  // The address of a new abi::CallSite.
  llvm::Constant* NewCallSite(llvm::StringRef callee, int32_t place,
                              size_t argument_count);

  // Emits the store of a guessed function's name to the abi::HostState's
  // `field`.
  void NoteGuess(llvm::IRBuilderBase& builder, size_t field,
                 llvm::StringRef symbol);

  // Emits the tables, and the constructor that registers them. `code_hash`
  // stands for the target's code. `memory` is the abi::MemoryTables, or null.
  void Finish(const std::string& target, uint64_t code_hash,
              llvm::Constant* memory);

 private:
  llvm::GlobalVariable* Define(llvm::Constant* value, bool is_constant,
                               const llvm::Twine& name);
  llvm::Constant* Text(llvm::StringRef text);
  llvm::Constant* SectionBound(llvm::StringRef prefix);
  template <typename Row>
  llvm::Constant* DefinePlain(llvm::ArrayRef<Row> rows, const char* name);
  llvm::Constant* DefineRecords(llvm::GlobalVariable* stand_in,
                                llvm::ArrayRef<llvm::Constant*> rows,
                                const char* name);
  llvm::Constant* DefinePrices();
  void DefineBuiltFor(const std::string& target);

  llvm::Module& module_;
  llvm::IRBuilder<> constants_;
  // Stand-ins until the tables' sizes are known.
  llvm::GlobalVariable* prices_;
  llvm::GlobalVariable* function_table_;
  llvm::GlobalVariable* call_site_table_;
  llvm::GlobalVariable* guessed_name_table_;
  std::string exports_;
  ChargeTables charge_tables_;
  std::vector<llvm::Constant*> functions_;
  std::vector<llvm::Constant*> call_sites_;
  llvm::SetVector<llvm::Constant*> guessed_names_;
  llvm::StringMap<llvm::Constant*> texts_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_RUNTIME_INTERFACE_H_
