#include "shim/host/variables.h"

#include <absl/debugging/internal/demangle.h>
#include <absl/strings/str_cat.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>

#include <array>
#include <vector>

#include "shim/host/host.h"

// Not with libelf, which allocates from the program's heap.

namespace rtshim::host {
namespace {

constexpr size_t kLongestName = 512;
constexpr size_t kMostSymbols = 1 << 22;

// Zeroes stand for what is beyond the end of the file.
template <typename T>
std::vector<T> Read(int64_t file, uint64_t offset, size_t count) {
  std::vector<T> items(count);
  Call(SYS_pread64, file, items.data(), count * sizeof(T), offset);
  return items;
}

std::string Demangled(const char* symbol) {
  std::array<char, kLongestName> name{};
  return absl::debugging_internal::Demangle(symbol, name.data(), name.size())
             ? name.data()
             : symbol;
}

std::string Search(int64_t file, uint64_t address) {
  const Elf64_Ehdr header = Read<Elf64_Ehdr>(file, 0, 1).front();
  const auto sections = Read<Elf64_Shdr>(file, header.e_shoff, header.e_shnum);
  for (const Elf64_Shdr& table : sections) {
    const size_t count = table.sh_size / sizeof(Elf64_Sym);
    if ((table.sh_type != SHT_SYMTAB && table.sh_type != SHT_DYNSYM) ||
        table.sh_link >= sections.size() || count > kMostSymbols) {
      continue;
    }
    for (const auto& symbol : Read<Elf64_Sym>(file, table.sh_offset, count)) {
      const uint64_t offset = address - symbol.st_value;
      if (ELF64_ST_TYPE(symbol.st_info) != STT_OBJECT ||
          offset >= symbol.st_size) {
        continue;
      }
      std::vector<char> text =
          Read<char>(file, sections[table.sh_link].sh_offset + symbol.st_name,
                     kLongestName);
      text.back() = '\0';
      const std::string name = Demangled(text.data());
      return offset == 0 ? name : absl::StrCat(name, "+", offset);
    }
  }
  return "";
}

}  // namespace

std::string VariableAt(const void* address) {
  dl_find_object object{};
  if (_dl_find_object(const_cast<void*>(address), &object) != 0) return "";
  const link_map& map = *object.dlfo_link_map;
  const int64_t file =
      Call(SYS_open, *map.l_name != '\0' ? map.l_name : "/proc/self/exe",
           O_RDONLY | O_CLOEXEC);
  if (file < 0) return "";
  std::string name = Search(file, ToRegister(address) - map.l_addr);
  Call(SYS_close, file);
  return name;
}

}  // namespace rtshim::host
