// Hides glibc's redirects for C23 while a module is annotated.
//
// From glibc 2.38 on, the headers turn strtol into __isoc23_strtol, sscanf into
// __isoc23_sscanf, and so on. Those differ only in accepting "0b". Under their
// earlier names LLVM optimises the calls alike, and the cost models and the
// cache model know them, so a program takes the same time with either headers.

#ifndef RTSHIM_ANNOTATE_COMPILER_PLAIN_NAMES_H_
#define RTSHIM_ANNOTATE_COMPILER_PLAIN_NAMES_H_

#include <llvm/IR/Module.h>
#include <llvm/IR/ValueHandle.h>

#include <string>
#include <utility>
#include <vector>

namespace rtshim::annotate {

// Renames the declarations for as long as it lives. The host's code still calls
// the functions that the headers chose.
class PlainLibraryNames {
 public:
  explicit PlainLibraryNames(llvm::Module& module);
  PlainLibraryNames(const PlainLibraryNames&) = delete;
  PlainLibraryNames& operator=(const PlainLibraryNames&) = delete;
  ~PlainLibraryNames();

 private:
  std::vector<std::pair<llvm::WeakVH, std::string>> original_names_;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_PLAIN_NAMES_H_
