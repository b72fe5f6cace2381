#include "annotate/compiler/plain_names.h"

namespace rtshim::annotate {

PlainLibraryNames::PlainLibraryNames(llvm::Module& module) {
  for (llvm::Function& function : module) {
    llvm::StringRef name = function.getName();
    if (!function.isDeclaration() || !name.consume_front("__isoc23_")) continue;
    // Earlier headers redirect the scanf family too, for C99.
    const std::string plain =
        (name.ends_with("scanf") ? "__isoc99_" : "") + name.str();
    if (module.getNamedValue(plain) != nullptr) continue;
    original_names_.emplace_back(&function, function.getName().str());
    function.setName(plain);
  }
}

PlainLibraryNames::~PlainLibraryNames() {
  for (const auto& [function, name] : original_names_) {
    if (function != nullptr) function->setName(name);
  }
}

}  // namespace rtshim::annotate
