#include "annotate/compiler/charge_tables.h"

#include <llvm/ADT/SmallString.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/Path.h>

namespace rtshim::annotate {

int32_t ChargeTables::String(llvm::StringRef text) {
  const auto [entry, is_new] =
      string_offsets_.try_emplace(text, strings_.size());
  if (is_new) strings_.append(text).push_back('\0');
  return entry->second;
}

int32_t ChargeTables::FileOf(const llvm::DIScope& scope) {
  const auto [entry, is_new] = known_.try_emplace(scope.getFile());
  if (!is_new) return entry->second;
  llvm::SmallString<128> path;
  if (llvm::sys::path::is_relative(scope.getFilename()))
    path = scope.getDirectory();
  llvm::sys::path::append(path, scope.getFilename());
  llvm::sys::path::remove_dots(path, /*remove_dot_dot=*/true);
  return entry->second = String(path);
}

int32_t ChargeTables::Add(const abi::Place& place) {
  const auto [entry, is_new] = place_indices_.try_emplace(
      {place.function, place.file, place.line, place.inlined_at},
      places_.size());
  if (is_new) places_.push_back(place);
  return entry->second;
}

int32_t ChargeTables::PlaceOf(const llvm::DILocation& location) {
  if (const auto found = known_.find(&location); found != known_.end()) {
    return found->second;
  }
  const llvm::DILocation* caller = location.getInlinedAt();
  const int32_t place = Add(
      {String(location.getScope()->getSubprogram()->getName()),
       FileOf(*location.getScope()), static_cast<int32_t>(location.getLine()),
       caller == nullptr ? abi::kNone : PlaceOf(*caller)});
  return known_[&location] = place;
}

int32_t ChargeTables::PlaceOf(const llvm::Function& function) {
  const llvm::DISubprogram* source = function.getSubprogram();
  if (source == nullptr) {
    return Add({String(function.getName()),
                String(function.getParent()->getSourceFileName()), 0,
                abi::kNone});
  }
  return Add({String(source->getName()), FileOf(*source),
              static_cast<int32_t>(source->getScopeLine()), abi::kNone});
}

int32_t ChargeTables::PlaceOf(const llvm::Instruction& instruction,
                              int32_t otherwise) {
  const llvm::DILocation* location = instruction.getDebugLoc();
  return location == nullptr || location->getLine() == 0 ? otherwise
                                                         : PlaceOf(*location);
}

Chain ChargeTables::Extend(Chain chain, Cost cost, int32_t place) {
  if (cost.is_zero()) return chain;
  if (chain == abi::kNone || chain != open_ ||
      segments_[chain].place != place) {
    open_ = static_cast<Chain>(segments_.size());
    segments_.push_back({chain, place, 0, 0, spins_ ? 1 : 0});
  }
  segments_[open_].instructions += static_cast<float>(cost.instructions);
  segments_[open_].cycles += static_cast<float>(cost.cycles);
  return open_;
}

size_t ChargeTables::AddCharges(llvm::ArrayRef<abi::Charge> charges) {
  Seal();
  llvm::append_range(charges_, charges);
  return charges_.size() - charges.size();
}

}  // namespace rtshim::annotate
