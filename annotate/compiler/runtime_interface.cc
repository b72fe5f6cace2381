#include "annotate/compiler/runtime_interface.h"

#include <llvm/Transforms/Utils/ModuleUtils.h>

#include <cstddef>

#include "shim/annotated/abi.h"

namespace rtshim::annotate {
namespace {

constexpr unsigned kGsSegment = 256;
constexpr int kBeforeOtherConstructors = 1;

// The initialisers below list the fields in order.
static_assert(sizeof(abi::Module) == 72 && sizeof(abi::Function) == 24 &&
              sizeof(abi::Charge) == 8);

void Supersede(llvm::GlobalVariable* stand_in, llvm::GlobalVariable* table) {
  stand_in->replaceAllUsesWith(table);
  stand_in->eraseFromParent();
}

llvm::Constant* AtOffset(llvm::Constant* base, size_t offset) {
  llvm::IRBuilder<> constants(base->getContext());
  return llvm::ConstantExpr::getGetElementPtr(constants.getInt8Ty(), base,
                                              constants.getInt64(offset));
}

}  // namespace

RuntimeInterface::RuntimeInterface(llvm::Module& module)
    : module_(module),
      constants_(module.getContext()),
      prices_(Define(constants_.getInt64(0), false, "")),
      function_table_(Define(constants_.getInt64(0), false, "")) {}

llvm::Constant* RuntimeInterface::StateField(size_t offset) const {
  llvm::LLVMContext& context = module_.getContext();
  return llvm::ConstantExpr::getIntToPtr(
      llvm::ConstantInt::get(llvm::Type::getInt64Ty(context), offset),
      llvm::PointerType::get(context, kGsSegment));
}

void RuntimeInterface::CallHook(llvm::IRBuilderBase& builder,
                                llvm::StringRef name,
                                llvm::ArrayRef<llvm::Value*> arguments) {
  std::vector<llvm::Type*> types;
  for (const llvm::Value* argument : arguments)
    types.push_back(argument->getType());
  llvm::FunctionCallee hook = module_.getOrInsertFunction(
      name, llvm::FunctionType::get(builder.getVoidTy(), types, false));
  auto* function = llvm::cast<llvm::Function>(hook.getCallee());
  function->setCallingConv(llvm::CallingConv::PreserveMost);
  // The dynamic linker's lazy binding would not preserve the registers.
  function->addFnAttr(llvm::Attribute::NonLazyBind);
  builder.CreateCall(hook, arguments)
      ->setCallingConv(function->getCallingConv());
}

llvm::Constant* RuntimeInterface::BeginFunction(llvm::StringRef name,
                                                bool estimated) {
  of_this_function_.clear();
  functions_.push_back({llvm::GlobalValue::dropLLVMManglingEscape(name).str(),
                        charges_.size(), estimated});
  return AtOffset(function_table_,
                  ((functions_.size() - 1) * sizeof(abi::Function)) +
                      offsetof(abi::Function, ran));
}

llvm::Constant* RuntimeInterface::Prices(const std::vector<Cost>& costs) {
  const auto [entry, is_new] =
      of_this_function_.emplace(costs, charges_.size());
  if (is_new) llvm::append_range(charges_, costs);
  return AtOffset(prices_, entry->second * sizeof(int64_t));
}

llvm::GlobalVariable* RuntimeInterface::Define(llvm::Constant* value,
                                               bool is_constant,
                                               const llvm::Twine& name) {
  auto* variable =
      new llvm::GlobalVariable(module_, value->getType(), is_constant,
                               llvm::GlobalValue::PrivateLinkage, value, name);
  llvm::GlobalValue::SanitizerMetadata unchecked;
  unchecked.NoAddress = true;
  variable->setSanitizerMetadata(unchecked);
  return variable;
}

llvm::Constant* RuntimeInterface::Text(llvm::StringRef text) {
  llvm::GlobalVariable* variable =
      Define(llvm::ConstantDataArray::getString(module_.getContext(), text),
             true, "rtshim.text");
  variable->setUnnamedAddr(llvm::GlobalValue::UnnamedAddr::Global);
  variable->setAlignment(llvm::Align(1));
  return variable;
}

llvm::Constant* RuntimeInterface::SectionBound(llvm::StringRef prefix) {
  auto* bound = new llvm::GlobalVariable(module_, constants_.getInt8Ty(), true,
                                         llvm::GlobalValue::ExternalWeakLinkage,
                                         nullptr, prefix + abi::kTextSection);
  bound->setVisibility(llvm::GlobalValue::HiddenVisibility);
  return bound;
}

llvm::Constant* RuntimeInterface::DefineFunctions() {
  llvm::StructType* type = llvm::StructType::get(
      constants_.getPtrTy(), constants_.getInt32Ty(), constants_.getInt32Ty(),
      constants_.getInt8Ty(), constants_.getInt8Ty());
  std::vector<llvm::Constant*> rows;
  for (const auto& [i, function] : llvm::enumerate(functions_)) {
    const size_t end = i + 1 < functions_.size()
                           ? functions_[i + 1].first_charge
                           : charges_.size();
    rows.push_back(llvm::ConstantStruct::get(
        type, {Text(function.name), constants_.getInt32(function.first_charge),
               constants_.getInt32(end - function.first_charge),
               constants_.getInt8(function.estimated ? 1 : 0),
               constants_.getInt8(0)}));
  }
  llvm::GlobalVariable* table = Define(
      llvm::ConstantArray::get(llvm::ArrayType::get(type, rows.size()), rows),
      false, "rtshim.functions");
  Supersede(function_table_, table);
  return table;
}

llvm::Constant* RuntimeInterface::DefinePrices() {
  std::vector<uint64_t> prices;
  prices.reserve(charges_.size());
  for (const Cost& charge : charges_) {
    prices.push_back(static_cast<int64_t>(charge.instructions));
  }
  llvm::GlobalVariable* table =
      Define(llvm::ConstantDataArray::get(module_.getContext(), prices), false,
             "rtshim.prices");
  table->setExternallyInitialized(true);
  Supersede(prices_, table);
  return table;
}

llvm::Constant* RuntimeInterface::DefineCharges() {
  std::vector<uint32_t> words;
  for (const Cost& charge : charges_) {
    words.push_back(static_cast<int32_t>(charge.instructions));
    words.push_back(static_cast<int32_t>(charge.cycles));
  }
  return Define(llvm::ConstantDataArray::get(module_.getContext(), words), true,
                "rtshim.charges");
}

void RuntimeInterface::DefineBuiltFor(const std::string& target) {
  llvm::Constant* text =
      llvm::ConstantDataArray::getString(module_.getContext(), target);
  auto* variable = new llvm::GlobalVariable(module_, text->getType(), true,
                                            llvm::GlobalValue::WeakAnyLinkage,
                                            text, "__rtshim_built_for");
  variable->setComdat(module_.getOrInsertComdat(variable->getName()));
}

void RuntimeInterface::Finish(const std::string& target) {
  DefineBuiltFor(target);
  llvm::Constant* record =
      Define(llvm::ConstantStruct::getAnon(
                 {constants_.getInt32(abi::kVersion), Text(target),
                  SectionBound("__start_"), SectionBound("__stop_"),
                  Text(module_.getSourceFileName()), DefineFunctions(),
                  DefineCharges(), DefinePrices(),
                  constants_.getInt32(functions_.size()),
                  constants_.getInt32(charges_.size())}),
             true, "rtshim.module");
  llvm::Function* constructor = llvm::Function::createWithDefaultAttr(
      llvm::FunctionType::get(constants_.getVoidTy(), false),
      llvm::GlobalValue::InternalLinkage, 0, "rtshim.register", &module_);
  llvm::IRBuilder<> builder(
      llvm::BasicBlock::Create(module_.getContext(), "", constructor));
  builder.CreateCall(
      module_.getOrInsertFunction("__rtshim_register", builder.getVoidTy(),
                                  builder.getPtrTy()),
      record);
  builder.CreateRetVoid();
  llvm::appendToGlobalCtors(module_, constructor, kBeforeOtherConstructors);
}

}  // namespace rtshim::annotate
