// The variables that annotation adds to a module.

#ifndef RTSHIM_ANNOTATE_COMPILER_PRIVATE_VARIABLE_H_
#define RTSHIM_ANNOTATE_COMPILER_PRIVATE_VARIABLE_H_

#include <llvm/IR/Constants.h>
#include <llvm/IR/Module.h>

namespace rtshim::annotate {

// The variable has no symbol, and AddressSanitizer leaves it alone.
inline llvm::GlobalVariable* DefinePrivate(llvm::Module& module,
                                           llvm::Constant* value,
                                           bool is_constant,
                                           const llvm::Twine& name) {
  auto* variable =
      new llvm::GlobalVariable(module, value->getType(), is_constant,
                               llvm::GlobalValue::PrivateLinkage, value, name);
  llvm::GlobalValue::SanitizerMetadata unchecked;
  unchecked.NoAddress = true;
  variable->setSanitizerMetadata(unchecked);
  return variable;
}

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_PRIVATE_VARIABLE_H_
