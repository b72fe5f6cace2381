// Builds a module's abi::MemoryTables: its sites, and what the runtime needs to
// lay out code and variables as the target's linker does.

#ifndef RTSHIM_ANNOTATE_COMPILER_MEMORY_TABLES_H_
#define RTSHIM_ANNOTATE_COMPILER_MEMORY_TABLES_H_

#include <llvm/ADT/StringMap.h>
#include <llvm/IR/Module.h>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "annotate/abi/abi.h"
#include "annotate/abi/memory_abi.h"
#include "annotate/compiler/options.h"

namespace rtshim::annotate {

class MemoryTables {
 public:
  struct Location {
    int32_t section = abi::kNone;
    uint64_t offset = 0;
  };

  // Notes the module's variables, so it must come before ours are added.
  MemoryTables(llvm::Module& module, const Options& options);

  // The target's object, which may be empty.
  void ReadObject(const std::string& object);

  Location LocationOf(const llvm::GlobalValue& value) const;
  // Of something that the back end made, and that has no symbol.
  Location ConstantAt(uint64_t identity, int bytes);

  // Returns the address of its word.
  llvm::Constant* AddSite(const abi::AccessSite& site);

  // Returns the address of the tables.
  llvm::Constant* Finish();

 private:
  Location Append(uint64_t size, uint64_t alignment);
  llvm::Constant* Describe(llvm::GlobalVariable& variable);
  llvm::GlobalVariable* Define(llvm::Constant* value, bool is_constant,
                               const char* name);
  template <typename Row>
  llvm::Constant* DefinePlain(const std::vector<Row>& rows, const char* name);

  llvm::Module& module_;
  std::vector<llvm::GlobalVariable*> variables_;
  std::vector<abi::TargetSection>
      sections_;  // The first takes what has no symbol.
  llvm::StringMap<Location> symbols_;
  std::map<uint64_t, Location> constants_;
  std::vector<abi::AccessSite> sites_;
  llvm::GlobalVariable* words_;  // A stand-in until their number is known.
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_MEMORY_TABLES_H_
