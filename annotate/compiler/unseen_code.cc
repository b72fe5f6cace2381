#include "annotate/compiler/unseen_code.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/Path.h>

#include <utility>

namespace rtshim::annotate {
namespace {

std::set<std::string_view> WordsOf(llvm::StringRef text) {
  llvm::SmallVector<llvm::StringRef> words;
  llvm::SplitString(text, words);
  return {words.begin(), words.end()};
}

// Clang splits an absolute path where it leaves the working directory's.
std::string PathOf(const llvm::DIFile& file) {
  llvm::SmallString<128> whole = file.getFilename();
  llvm::sys::fs::make_absolute(file.getDirectory(), whole);
  return (llvm::sys::fs::exists(whole) ? whole.str() : file.getFilename())
      .str();
}

}  // namespace

UnseenCode::UnseenCode(const llvm::Module& module,
                       const Conventions& conventions, const Options& options)
    : macros_{WordsOf(conventions.macros), WordsOf(conventions.host_macros)} {
  if (macros_.target.empty()) return;
  for (const llvm::StringRef folder : llvm::split(options.include_path, '\n')) {
    if (!folder.empty()) folders_.emplace_back(folder);
  }
  Add(module.getSourceFileName());
  for (const llvm::Function& function : module) {
    const llvm::DISubprogram* source = function.getSubprogram();
    const llvm::DIFile* file = source == nullptr ? nullptr : source->getFile();
    if (file != nullptr && !by_debug_file_.contains(file))
      by_debug_file_[file] = Add(PathOf(*file));
  }
  for (size_t file = 0; file < files_.size(); ++file) AddIncludesOf(file);
  lines_ = FindTargetOnlyLines(files_, macros_);
}

std::optional<size_t> UnseenCode::Add(const std::string& path) {
  llvm::SmallString<128> real;
  if (llvm::sys::fs::real_path(path, real) ||
      !llvm::sys::fs::is_regular_file(real) ||
      real.starts_with("/usr/include/") || real.starts_with("/usr/lib/")) {
    return std::nullopt;
  }
  if (by_real_path_.contains(real)) return by_real_path_[real];
  auto buffer = llvm::MemoryBuffer::getFile(path);
  if (!buffer) return std::nullopt;
  files_.push_back({Tokenize((*buffer)->getBuffer())});
  buffers_.push_back(std::move(*buffer));
  const std::string folder = llvm::sys::path::parent_path(real).str();
  if (!llvm::is_contained(folders_, folder)) folders_.push_back(folder);
  return by_real_path_[real] = files_.size() - 1;
}

void UnseenCode::AddIncludesOf(size_t file) {
  for (const Directive& directive : std::vector(files_[file].text.directives)) {
    if (directive[0].text != "include" || directive.size() < 2) continue;
    const llvm::StringRef name =
        llvm::StringRef(directive[1].text).trim("\"<>");
    for (const std::string& folder : std::vector(folders_)) {
      llvm::SmallString<128> path = name;
      llvm::sys::fs::make_absolute(folder, path);
      if (const std::optional<size_t> header = Add(path.str().str()))
        files_[file].includes.push_back({directive[0].line, *header});
    }
  }
}

void UnseenCode::Warn() const {
  for (const auto& [file, buffer] : llvm::zip(files_, buffers_)) {
    for (const Directive& directive : file.text.directives) {
      const auto macro = llvm::find_if(directive, [&](const Token& word) {
        return macros_.target.contains(word.text);
      });
      if (macro == directive.end() || !IsCondition(directive)) continue;
      llvm::errs() << "rtshim-cc: warning: " << buffer->getBufferIdentifier()
                   << ":" << macro->line << ": the code under " << macro->text
                   << " is not in this build, which runs on the host; to time "
                      "it, use 'rtshim calibrate' with the target's binary\n";
      return;
    }
  }
}

bool UnseenCode::empty() const {
  return llvm::all_of(lines_, [](const auto& lines) { return lines.empty(); });
}

std::set<int> UnseenCode::LinesIn(const llvm::DISubprogram& function) const {
  const std::optional<size_t> file = by_debug_file_.lookup(function.getFile());
  const auto first = static_cast<int>(function.getLine());
  if (!file || first == 0) return {};
  const int last = files_[*file].text.EndOfBlockFrom(
      std::max(first, static_cast<int>(function.getScopeLine())));
  return {lines_[*file].lower_bound(first), lines_[*file].upper_bound(last)};
}

}  // namespace rtshim::annotate
