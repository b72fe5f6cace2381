
#include "shim/native/host/symbols.h"

#include <absl/strings/str_cat.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "base/demangle.h"
#include "base/host/call.h"

namespace rtshim::host {
namespace {

constexpr size_t kLongestName = 512;
constexpr size_t kMostSymbols = 1 << 22;

struct Match {
  std::string name;
  uint64_t offset;
  bool is_variable;
};

// Zeroes stand for what is beyond the end of the file.
template <typename T>
std::vector<T> Read(int64_t file, uint64_t offset, size_t count) {
  std::vector<T> items(count);
  Call(SYS_pread64, file, items.data(), count * sizeof(T), offset);
  return items;
}

bool IsVariable(const Elf64_Sym& symbol) {
  return ELF64_ST_TYPE(symbol.st_info) == STT_OBJECT;
}

// Of a variable's names the first, and of a function's the last strong one.
std::optional<Elf64_Sym> Choose(const std::vector<Elf64_Sym>& symbols,
                                uint64_t address) {
  const auto is_weak = [](const Elf64_Sym& symbol) {
    return ELF64_ST_BIND(symbol.st_info) == STB_WEAK;
  };
  std::optional<Elf64_Sym> best;
  for (const Elf64_Sym& symbol : symbols) {
    if (symbol.st_shndx == SHN_UNDEF ||
        ELF64_ST_TYPE(symbol.st_info) == STT_TLS ||
        address - symbol.st_value >= symbol.st_size) {
      continue;
    }
    if (IsVariable(symbol)) return symbol;
    if (!best || is_weak(*best) || !is_weak(symbol)) best = symbol;
  }
  return best;
}

std::optional<Match> Search(int64_t file, uint64_t address) {
  const Elf64_Ehdr header = Read<Elf64_Ehdr>(file, 0, 1).front();
  const auto sections = Read<Elf64_Shdr>(file, header.e_shoff, header.e_shnum);
  for (const uint32_t type : {SHT_SYMTAB, SHT_DYNSYM}) {
    for (const Elf64_Shdr& table : sections) {
      const size_t count = table.sh_size / sizeof(Elf64_Sym);
      if (table.sh_type != type || table.sh_link >= sections.size() ||
          count > kMostSymbols) {
        continue;
      }
      const std::optional<Elf64_Sym> symbol =
          Choose(Read<Elf64_Sym>(file, table.sh_offset, count), address);
      if (!symbol) continue;
      std::vector<char> text =
          Read<char>(file, sections[table.sh_link].sh_offset + symbol->st_name,
                     kLongestName);
      text.back() = '\0';
      return Match{text.data(), address - symbol->st_value,
                   IsVariable(*symbol)};
    }
  }
  return std::nullopt;
}

std::optional<Match> Find(const void* address) {
  dl_find_object object{};
  if (_dl_find_object(const_cast<void*>(address), &object) != 0) {
    return std::nullopt;
  }
  const link_map& map = *object.dlfo_link_map;
  const int64_t file =
      Call(SYS_open, *map.l_name != '\0' ? map.l_name : "/proc/self/exe",
           O_RDONLY | O_CLOEXEC);
  if (file < 0) return std::nullopt;
  std::optional<Match> match = Search(file, ToRegister(address) - map.l_addr);
  Call(SYS_close, file);
  return match;
}

std::string NameOf(const Match& match) {
  const std::string name = ShortName(match.name);
  return match.is_variable && match.offset != 0
             ? absl::StrCat(name, "+", match.offset)
             : name;
}

}  // namespace

std::string VariableAt(const void* address) {
  const std::optional<Match> match = Find(address);
  return match && match->is_variable ? NameOf(*match) : "";
}

std::string SymbolAt(const void* address) {
  const std::optional<Match> match = Find(address);
  return match ? NameOf(*match) : "";
}

}  // namespace rtshim::host
