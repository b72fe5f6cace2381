#include "annotate/compiler/memory_tables.h"

#include <llvm/IR/IRBuilder.h>
#include <llvm/Object/ELF.h>
#include <llvm/Support/xxhash.h>

namespace rtshim::annotate {
namespace {

namespace elf = llvm::ELF;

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
abi::Area AreaOf(llvm::StringRef name, uint64_t flags) {
  const auto is = [&](llvm::StringRef area) {
    llvm::StringRef rest = name;
    return rest.consume_front(area) && (rest.empty() || rest.front() == '.');
  };
  if (is(".text")) return abi::Area::kText;
  if (is(".rodata") && (flags & elf::SHF_MERGE) == 0)
    return abi::Area::kReadOnly;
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
  const auto file = llvm::cantFail(llvm::object::ELF64LEFile::create(object));
  const auto headers = llvm::cantFail(file.sections());
  std::vector<int32_t> numbers(headers.size(), abi::kNone);
  for (const auto& [index, header] : llvm::enumerate(headers)) {
    const llvm::StringRef name = llvm::cantFail(file.getSectionName(header));
    if ((header.sh_flags & elf::SHF_ALLOC) == 0 || name == ".eh_frame")
      continue;
    numbers[index] = static_cast<int32_t>(sections_.size());
    sections_.push_back(
        {.size = header.sh_size,
         .group = (header.sh_flags & elf::SHF_GROUP) != 0
                      ? llvm::xxh3_64bits(name)
                      : 0,
         .alignment = std::max<uint32_t>(header.sh_addralign, 1),
         .area = static_cast<uint32_t>(AreaOf(name, header.sh_flags))});
  }
  for (const auto& header : headers) {
    if (header.sh_type != elf::SHT_SYMTAB) continue;
    const llvm::StringRef names =
        llvm::cantFail(file.getStringTableForSymtab(header));
    for (const auto& symbol : llvm::cantFail(file.symbols(&header))) {
      if (symbol.st_shndx >=
          std::min<size_t>(numbers.size(), elf::SHN_LORESERVE))
        continue;
      symbols_[llvm::cantFail(symbol.getName(names))] = {
          numbers[symbol.st_shndx], symbol.st_value};
    }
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
  auto* variable =
      new llvm::GlobalVariable(module_, value->getType(), is_constant,
                               llvm::GlobalValue::PrivateLinkage, value, name);
  llvm::GlobalValue::SanitizerMetadata unchecked;
  unchecked.NoAddress = true;
  variable->setSanitizerMetadata(unchecked);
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
