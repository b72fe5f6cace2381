#include "annotate/compiler/memory_tables.h"

#include <llvm/IR/IRBuilder.h>
#include <llvm/Support/xxhash.h>

#include "annotate/binary/elf_file.h"
#include "annotate/compiler/private_variable.h"

namespace rtshim::annotate {
namespace {

// Describe() and Finish() list the fields in order; the other rows have no
// gaps.
static_assert(sizeof(abi::Variable) == 40 && sizeof(abi::MemoryTables) == 48 &&
              sizeof(abi::AccessSite) == 20 &&
              sizeof(abi::TargetSection) == 24);

constexpr uint32_t kPoolAlignment = 16;

// The table refers to the variable, and so would keep it, and all that it
// refers to, in a program whose linker drops what is unused.
bool CanBeListed(const llvm::GlobalVariable& variable, const Options& options) {
  return !variable.isDeclarationForLinker() && !variable.isThreadLocal() &&
         variable.getAddressSpace() == 0 &&
         !variable.getName().starts_with("llvm.") &&
         variable.getSection() != "llvm.metadata" &&
         !(variable.hasLocalLinkage() && variable.hasComdat()) &&
         !(options.function_sections == true &&
           variable.getInitializer()->needsRelocation());
}

// This follows the linker script in annotate/binary/target_objects.cc.
abi::Area AreaOf(const ElfFile::Section& section) {
  const auto is = [&](llvm::StringRef area) {
    llvm::StringRef rest = section.name;
    return rest.consume_front(area) && (rest.empty() || rest.front() == '.');
  };
  if (is(".text")) return abi::Area::kText;
  if (is(".rodata") && !section.mergeable) return abi::Area::kReadOnly;
  if (is(".data")) return abi::Area::kData;
  return is(".bss") ? abi::Area::kZeroed : abi::Area::kOther;
}

}  // namespace

MemoryTables::MemoryTables(llvm::Module& module, const Options& options)
    : module_(module),
      sections_{
          {0, 0, kPoolAlignment, static_cast<uint32_t>(abi::Area::kOther)}} {
  for (llvm::GlobalVariable& variable : module.globals()) {
    if (CanBeListed(variable, options)) variables_.push_back(&variable);
  }
  words_ =
      Define(llvm::IRBuilder<>(module.getContext()).getInt64(0), false, "");
}

void MemoryTables::ReadObject(const std::string& object) {
  if (object.empty()) return;
  const ElfFile file = *ElfFile::Parse(object, "");
  std::vector<int32_t> numbers(file.sections().size(), abi::kNone);
  for (const auto& [index, section] : llvm::enumerate(file.sections())) {
    if (!section.loaded || section.name == ".eh_frame") continue;
    numbers[index] = static_cast<int32_t>(sections_.size());
    sections_.push_back(
        {.size = section.size,
         .group = section.in_group ? llvm::xxh3_64bits(section.name) : 0,
         .alignment = std::max<uint32_t>(section.alignment, 1),
         .area = static_cast<uint32_t>(AreaOf(section))});
  }
  for (const ElfFile::Symbol& symbol : file.symbols()) {
    symbols_[symbol.name] = {numbers[symbol.section], symbol.address};
  }
}

MemoryTables::Location MemoryTables::LocationOf(
    const llvm::GlobalValue& value) const {
  if (!value.hasName()) return {};
  return symbols_.lookup(
      llvm::GlobalValue::dropLLVMManglingEscape(value.getName()));
}

MemoryTables::Location MemoryTables::Append(uint64_t size, uint64_t alignment) {
  abi::TargetSection& section = sections_.front();
  section.alignment = std::max<uint32_t>(section.alignment, alignment);
  const uint64_t offset = llvm::alignTo(section.size, alignment);
  section.size = offset + size;
  return {0, offset};
}

MemoryTables::Location MemoryTables::ConstantAt(uint64_t identity, int bytes) {
  const auto [entry, is_new] = constants_.try_emplace(identity);
  if (is_new)
    entry->second = Append(bytes, llvm::PowerOf2Ceil(std::max(bytes, 1)));
  return entry->second;
}

llvm::Constant* MemoryTables::AddSite(const abi::AccessSite& site) {
  llvm::IRBuilder<> constants(module_.getContext());
  sites_.push_back(site);
  return llvm::ConstantExpr::getGetElementPtr(
      constants.getInt64Ty(), words_, constants.getInt64(sites_.size() - 1));
}

llvm::GlobalVariable* MemoryTables::Define(llvm::Constant* value,
                                           bool is_constant, const char* name) {
  llvm::GlobalVariable* variable =
      DefinePrivate(module_, value, is_constant, name);
  variable->setAlignment(llvm::Align(alignof(uint64_t)));
  return variable;
}

template <typename Row>
llvm::Constant* MemoryTables::DefinePlain(const std::vector<Row>& rows,
                                          const char* name) {
  const llvm::ArrayRef bytes(reinterpret_cast<const uint8_t*>(rows.data()),
                             rows.size() * sizeof(Row));
  return Define(llvm::ConstantDataArray::get(module_.getContext(), bytes), true,
                name);
}

llvm::Constant* MemoryTables::Describe(llvm::GlobalVariable& variable) {
  llvm::IRBuilder<> constants(module_.getContext());
  const uint64_t size =
      module_.getDataLayout().getTypeAllocSize(variable.getValueType());
  Location location = LocationOf(variable);
  if (location.section == abi::kNone) {
    location = Append(size, variable.getAlign().valueOrOne().value());
  }
  llvm::Constant* name = llvm::ConstantPointerNull::get(constants.getPtrTy());
  if (!variable.isConstant()) {  // Nothing else can be falsely shared.
    name = Define(llvm::ConstantDataArray::getString(module_.getContext(),
                                                     variable.getName()),
                  true, "rtshim.name");
  }
  return llvm::ConstantStruct::getAnon({&variable, name,
                                        constants.getInt64(size),
                                        constants.getInt64(location.offset),
                                        constants.getInt64(location.section)});
}

llvm::Constant* MemoryTables::Finish() {
  llvm::IRBuilder<> constants(module_.getContext());
  std::vector<llvm::Constant*> variables;
  variables.reserve(variables_.size());
  for (llvm::GlobalVariable* variable : variables_)
    variables.push_back(Describe(*variable));
  llvm::GlobalVariable* words =
      Define(llvm::ConstantAggregateZero::get(
                 llvm::ArrayType::get(constants.getInt64Ty(), sites_.size())),
             false, "rtshim.words");
  words->setExternallyInitialized(true);
  words_->replaceAllUsesWith(words);
  words_->eraseFromParent();
  return Define(llvm::ConstantStruct::getAnon(
                    {DefinePlain(sites_, "rtshim.sites"), words,
                     DefinePlain(sections_, "rtshim.sections"),
                     Define(llvm::ConstantStruct::getAnon(module_.getContext(),
                                                          variables),
                            true, "rtshim.variables"),
                     constants.getInt32(sites_.size()),
                     constants.getInt32(sections_.size()),
                     constants.getInt32(variables.size())}),
                true, "rtshim.memory");
}

}  // namespace rtshim::annotate
