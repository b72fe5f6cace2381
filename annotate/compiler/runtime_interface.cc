#include "annotate/compiler/runtime_interface.h"

#include <llvm/IR/InlineAsm.h>
#include <llvm/Support/xxhash.h>
#include <llvm/Transforms/Utils/ModuleUtils.h>

#include <cstddef>

#include "annotate/abi/abi.h"
#include "annotate/abi/price.h"
#include "annotate/compiler/private_variable.h"

namespace rtshim::annotate {
namespace {

constexpr unsigned kGsSegment = 256;
constexpr int kBeforeOtherConstructors = 1;

// The initialisers below list the fields in order.
static_assert(sizeof(abi::Module) == 152 && sizeof(abi::Function) == 24 &&
              sizeof(abi::CallSite) == 24);

void Supersede(llvm::GlobalVariable* stand_in, llvm::GlobalVariable* table) {
  stand_in->replaceAllUsesWith(table);
  stand_in->eraseFromParent();
}

llvm::Constant* AtOffset(llvm::Constant* base, size_t offset) {
  llvm::IRBuilder<> constants(base->getContext());
  return llvm::ConstantExpr::getGetElementPtr(constants.getInt8Ty(), base,
                                              constants.getInt64(offset));
}

template <typename Row>
llvm::StringRef BytesOf(llvm::ArrayRef<Row> rows) {
  return {reinterpret_cast<const char*>(rows.data()),
          rows.size() * sizeof(Row)};
}

}  // namespace

RuntimeInterface::RuntimeInterface(llvm::Module& module)
    : module_(module),
      constants_(module.getContext()),
      prices_(Define(constants_.getInt64(0), false, "")),
      function_table_(Define(constants_.getInt64(0), false, "")),
      call_site_table_(Define(constants_.getInt64(0), false, "")),
      guessed_name_table_(Define(constants_.getInt64(0), false, "")) {
  for (const llvm::GlobalValue& value : module.global_values()) {
    if (value.getValueType()->isFunctionTy() &&
        !value.isDeclarationForLinker() && !value.isDiscardableIfUnused()) {
      exports_
          .append(llvm::GlobalValue::dropLLVMManglingEscape(value.getName()))
          .push_back('\n');
    }
  }
}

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
  functions_.push_back(llvm::ConstantStruct::getAnon(
      {Text(llvm::GlobalValue::dropLLVMManglingEscape(name)),
       constants_.getInt32(charge_tables_.segments().size()),
       constants_.getInt32(call_sites_.size()),
       constants_.getInt8(estimated ? 1 : 0), constants_.getInt8(0)}));
  return AtOffset(function_table_,
                  ((functions_.size() - 1) * sizeof(abi::Function)) +
                      offsetof(abi::Function, ran));
}

// In assembly, so that the back end neither moves the read nor changes its
// form.
llvm::Value* RuntimeInterface::AddPrice(llvm::IRBuilderBase& builder,
                                        llvm::Value* sum, size_t first,
                                        llvm::Value* index) const {
  llvm::Type* word = builder.getInt64Ty();
  llvm::Value* price = AtOffset(prices_, first * sizeof(int64_t));
  llvm::CallInst* call = nullptr;
  if (index == nullptr) {
    call = builder.CreateCall(
        llvm::InlineAsm::get(
            llvm::FunctionType::get(word, {price->getType(), word}, false),
            "addq $1, $0", "=r,*m,0,~{flags}", /*hasSideEffects=*/false),
        {price, sum});
  } else {
    call = builder.CreateCall(
        llvm::InlineAsm::get(
            llvm::FunctionType::get(llvm::StructType::get(word, word),
                                    {price->getType(), word, word}, false),
            "leaq $2, $1\naddq ($1,$3,8), $0", "=r,=&r,*m,r,0,~{flags}",
            /*hasSideEffects=*/false),
        {price, index, sum});
  }
  call->addParamAttr(0,
                     llvm::Attribute::get(builder.getContext(),
                                          llvm::Attribute::ElementType, word));
  call->setDoesNotThrow();
  call->setOnlyReadsMemory();
  return index == nullptr ? call : builder.CreateExtractValue(call, 0);
}

llvm::Constant* RuntimeInterface::NewCallSite(llvm::StringRef callee,
                                              int32_t place,
                                              size_t argument_count) {
  call_sites_.push_back(llvm::ConstantStruct::getAnon(
      {Text(callee), llvm::ConstantPointerNull::get(constants_.getPtrTy()),
       constants_.getInt32(place), constants_.getInt8(1),
       constants_.getInt8(argument_count)}));
  return AtOffset(call_site_table_,
                  (call_sites_.size() - 1) * sizeof(abi::CallSite));
}

void RuntimeInterface::NoteGuess(llvm::IRBuilderBase& builder, size_t field,
                                 llvm::StringRef symbol) {
  llvm::Constant* name =
      Text(llvm::GlobalValue::dropLLVMManglingEscape(symbol));
  guessed_names_.insert(name);
  const size_t index =
      llvm::find(guessed_names_, name) - guessed_names_.begin();
  builder.CreateStore(
      builder.CreateLoad(builder.getPtrTy(),
                         AtOffset(guessed_name_table_, index * sizeof(char*))),
      StateField(field));
}

llvm::GlobalVariable* RuntimeInterface::Define(llvm::Constant* value,
                                               bool is_constant,
                                               const llvm::Twine& name) {
  return DefinePrivate(module_, value, is_constant, name);
}

llvm::Constant* RuntimeInterface::Text(llvm::StringRef text) {
  llvm::Constant*& known = texts_[text];
  if (known != nullptr) return known;
  llvm::GlobalVariable* variable =
      Define(llvm::ConstantDataArray::getString(module_.getContext(), text),
             true, "rtshim.text");
  variable->setUnnamedAddr(llvm::GlobalValue::UnnamedAddr::Global);
  variable->setAlignment(llvm::Align(1));
  return known = variable;
}

llvm::Constant* RuntimeInterface::SectionBound(llvm::StringRef prefix) {
  auto* bound = new llvm::GlobalVariable(module_, constants_.getInt8Ty(), true,
                                         llvm::GlobalValue::ExternalWeakLinkage,
                                         nullptr, prefix + abi::kTextSection);
  bound->setVisibility(llvm::GlobalValue::HiddenVisibility);
  return bound;
}

template <typename Row>
llvm::Constant* RuntimeInterface::DefinePlain(llvm::ArrayRef<Row> rows,
                                              const char* name) {
  llvm::GlobalVariable* table = Define(
      llvm::ConstantDataArray::getString(module_.getContext(), BytesOf(rows)),
      true, name);
  table->setAlignment(llvm::Align(alignof(Row)));
  return table;
}

llvm::Constant* RuntimeInterface::DefineRecords(
    llvm::GlobalVariable* stand_in, llvm::ArrayRef<llvm::Constant*> rows,
    const char* name) {
  llvm::Type* type = rows.empty() ? constants_.getInt8Ty() : rows[0]->getType();
  llvm::GlobalVariable* table = Define(
      llvm::ConstantArray::get(llvm::ArrayType::get(type, rows.size()), rows),
      false, name);
  Supersede(stand_in, table);
  return table;
}

llvm::Constant* RuntimeInterface::DefinePrices() {
  std::vector<double> chains = {0};
  for (const abi::Segment& segment : charge_tables_.segments()) {
    chains.push_back(chains[segment.previous + 1] + segment.instructions);
  }
  std::vector<uint64_t> prices;
  for (const auto& [plus, minus] : charge_tables_.charges()) {
    const int64_t parts =
        std::llround((chains[plus + 1] - chains[minus + 1]) * abi::kParts);
    prices.push_back(abi::Price(parts, parts));
  }
  llvm::GlobalVariable* table =
      Define(llvm::ConstantDataArray::get(module_.getContext(), prices), false,
             "rtshim.prices");
  table->setExternallyInitialized(true);
  // Near the code, whatever the code model.
  table->setCodeModel(llvm::CodeModel::Small);
  Supersede(prices_, table);
  return table;
}

void RuntimeInterface::DefineBuiltFor(const std::string& target) {
  llvm::Constant* text =
      llvm::ConstantDataArray::getString(module_.getContext(), target);
  auto* variable = new llvm::GlobalVariable(module_, text->getType(), true,
                                            llvm::GlobalValue::WeakAnyLinkage,
                                            text, "__rtshim_built_for");
  variable->setComdat(module_.getOrInsertComdat(variable->getName()));
}

void RuntimeInterface::Finish(const std::string& target, uint64_t code_hash,
                              llvm::Constant* memory) {
  DefineBuiltFor(target);
  const uint64_t fingerprint =
      code_hash +
      llvm::xxh3_64bits(BytesOf<abi::Segment>(charge_tables_.segments())) +
      llvm::xxh3_64bits(exports_) + call_sites_.size();
  llvm::Constant* record = Define(
      llvm::ConstantStruct::getAnon(
          {constants_.getInt32(abi::kVersion),
           Text(target),
           SectionBound("__start_"),
           SectionBound("__stop_"),
           Text(module_.getSourceFileName()),
           Text(exports_),
           constants_.getInt64(fingerprint),
           DefinePlain<char>({charge_tables_.strings().data(),
                              charge_tables_.strings().size()},
                             "rtshim.strings"),
           DefinePlain<abi::Place>(charge_tables_.places(), "rtshim.places"),
           DefinePlain<abi::Segment>(charge_tables_.segments(),
                                     "rtshim.segments"),
           DefinePlain<abi::Charge>(charge_tables_.charges(), "rtshim.charges"),
           DefinePrices(),
           DefineRecords(call_site_table_, call_sites_, "rtshim.call_sites"),
           DefineRecords(function_table_, functions_, "rtshim.functions"),
           memory != nullptr
               ? memory
               : llvm::Constant::getNullValue(constants_.getPtrTy()),
           DefineRecords(guessed_name_table_, guessed_names_.getArrayRef(),
                         "rtshim.guessed_names"),
           constants_.getInt32(charge_tables_.places().size()),
           constants_.getInt32(charge_tables_.segments().size()),
           constants_.getInt32(charge_tables_.charges().size()),
           constants_.getInt32(call_sites_.size()),
           constants_.getInt32(functions_.size()),
           constants_.getInt32(guessed_names_.size())}),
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
