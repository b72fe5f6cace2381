#include "annotate/compiler/unseen_code.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/ADT/StringSet.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>

#include <deque>

namespace rtshim::annotate {
namespace {

// The source file, the files that its functions come from, and whatever those
// include from their own folders or from the others'.
class Search {
 public:
  explicit Search(const Conventions& conventions) {
    llvm::SplitString(conventions.macros, macros_);
  }

  void Add(llvm::StringRef path) {
    llvm::SmallString<128> real;
    if (llvm::sys::fs::real_path(path, real) ||
        !llvm::sys::fs::is_regular_file(real) ||
        real.starts_with("/usr/include/") || real.starts_with("/usr/lib/") ||
        !seen_.insert(real).second) {
      return;
    }
    files_.emplace_back(path);
    const std::string folder = llvm::sys::path::parent_path(real).str();
    if (!llvm::is_contained(folders_, folder)) folders_.push_back(folder);
  }

  void Run() {
    for (; !files_.empty(); files_.pop_front()) {
      const auto text = llvm::MemoryBuffer::getFile(files_.front());
      if (text && Warn(files_.front(), (*text)->getBuffer())) return;
    }
  }

 private:
  bool Warn(const std::string& path, llvm::StringRef text) {
    int number = 0;
    bool continues = false;
    for (llvm::StringRef line : llvm::split(text, '\n')) {
      ++number;
      line = line.trim();
      if (!continues && !line.consume_front("#")) continue;
      line = line.ltrim();
      if (line.consume_front("include")) Include(line);
      if (!continues && !line.starts_with("if") && !line.starts_with("elif")) {
        continue;
      }
      continues = line.ends_with("\\");
      llvm::SmallVector<llvm::StringRef> words;
      llvm::SplitString(line.split("//").first.split("/*").first, words,
                        " \t()!&|<>=\\");
      const auto* macro = std::ranges::find_first_of(words, macros_);
      if (macro == words.end()) continue;
      llvm::errs() << "rtshim-cc: warning: " << path << ":" << number
                   << ": the code under " << *macro
                   << " is not in this build, which runs on the host; to time "
                      "it, use 'rtshim calibrate' with the target's binary\n";
      return true;
    }
    return false;
  }

  void Include(llvm::StringRef line) {
    line = line.ltrim();
    if (!line.consume_front("\"") && !line.consume_front("<")) return;
    const llvm::StringRef name = line.substr(0, line.find_first_of("\">"));
    for (const std::string& folder : std::vector(folders_)) {
      Add(folder + "/" + name.str());
    }
  }

  llvm::SmallVector<llvm::StringRef> macros_;
  std::deque<std::string> files_;
  std::vector<std::string> folders_;
  llvm::StringSet<> seen_;
};

}  // namespace

void WarnOfUnseenCode(const llvm::Module& module,
                      const Conventions& conventions) {
  if (conventions.macros.empty()) return;
  Search search(conventions);
  search.Add(module.getSourceFileName());
  llvm::StringSet<> names;
  for (const llvm::Function& function : module) {
    const llvm::DISubprogram* source = function.getSubprogram();
    if (source != nullptr && names.insert(source->getFilename()).second) {
      search.Add(source->getFilename());
    }
  }
  search.Run();
}

}  // namespace rtshim::annotate
