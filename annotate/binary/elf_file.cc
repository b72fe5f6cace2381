#include "annotate/binary/elf_file.h"

#include <absl/cleanup/cleanup.h>
#include <absl/strings/str_format.h>
#include <cxxabi.h>
#include <fcntl.h>
#include <gelf.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace rtshim::annotate {

namespace {

using ElfHandle = std::unique_ptr<Elf, decltype(&elf_end)>;

std::optional<std::string_view> Slice(Elf* elf, uint64_t offset,
                                      uint64_t size) {
  size_t file_size = 0;
  const char* bytes = elf_rawfile(elf, &file_size);
  if (offset > file_size || size > file_size - offset) return std::nullopt;
  return std::string_view(bytes + offset, size);
}

// Adds the segments that are loaded to `loaded`.
std::optional<ElfHeaders> HeadersOf(Elf* elf, std::vector<GElf_Phdr>& loaded) {
  GElf_Ehdr header;
  if (gelf_getehdr(elf, &header) == nullptr) return std::nullopt;
  ElfHeaders headers;
  if (header.e_type == ET_REL) headers.kind = ElfHeaders::Kind::kObject;
  if (header.e_type == ET_EXEC || header.e_type == ET_DYN) {
    headers.kind = ElfHeaders::Kind::kLoadable;
  }
  headers.machine = header.e_machine;
  headers.is_64_bit = header.e_ident[EI_CLASS] == ELFCLASS64;
  headers.has_entry = header.e_entry != 0;
  for (int i = 0; i < header.e_phnum; ++i) {
    GElf_Phdr segment;
    if (gelf_getphdr(elf, i, &segment) == nullptr) return std::nullopt;
    const auto bytes = Slice(elf, segment.p_offset, segment.p_filesz);
    headers.is_cut_short |= !bytes && segment.p_filesz != 0;
    if (segment.p_type == PT_INTERP && bytes) {
      headers.interpreter = bytes->substr(0, bytes->find('\0'));
    }
    if (segment.p_type != PT_LOAD) continue;
    loaded.push_back(segment);
    if ((segment.p_flags & PF_X) != 0) {
      headers.code_start = std::min(headers.code_start, segment.p_vaddr);
    }
  }
  return headers;
}

}  // namespace

std::optional<ElfHeaders> ReadElfHeaders(const std::string& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return std::nullopt;
  const absl::Cleanup close_file = [file] { close(file); };
  elf_version(EV_CURRENT);
  const ElfHandle elf(elf_begin(file, ELF_C_READ_MMAP, nullptr), elf_end);
  std::vector<GElf_Phdr> loaded;
  return HeadersOf(elf.get(), loaded);
}

class ElfFile::Parser {
 public:
  Parser(ElfFile& file, Elf* elf) : file_(file), elf_(elf) {}

  // False if the file is cut short or damaged.
  bool Run() {
    GElf_Ehdr header;
    size_t count = 0;
    size_t names = 0;
    if (gelf_getehdr(elf_, &header) == nullptr ||
        header.e_shoff > file_.bytes_->size() ||
        elf_getshdrnum(elf_, &count) != 0 ||
        elf_getshdrstrndx(elf_, &names) != 0) {
      return false;
    }
    std::vector<GElf_Phdr> segments;
    std::optional<ElfHeaders> headers = HeadersOf(elf_, segments);
    if (!headers) return false;
    file_.headers_ = *std::move(headers);
    if (count == 0) return header.e_shnum == 0 && AddAsSections(segments);
    file_.sections_.resize(count);
    for (size_t i = 1; i < count; ++i) {
      if (!ReadSection(i, names)) return false;
    }
    return true;
  }

 private:
  bool SetBytes(Section& section, uint64_t offset) const {
    const auto bytes = Slice(elf_, offset, section.size);
    section.bytes = bytes.value_or("");
    return bytes.has_value();
  }

  std::string Name(size_t table, size_t offset) const {
    const char* name = elf_strptr(elf_, table, offset);
    return name == nullptr ? "" : name;
  }

  bool AddAsSections(const std::vector<GElf_Phdr>& segments) {
    for (const GElf_Phdr& segment : segments) {
      Section& section = file_.sections_.emplace_back();
      section.name = "segment";
      section.address = segment.p_vaddr;
      section.size = segment.p_filesz;
      section.alignment = segment.p_align;
      section.loaded = true;
      section.executable = (segment.p_flags & PF_X) != 0;
      if (!SetBytes(section, segment.p_offset)) return false;
    }
    return true;
  }

  bool ReadSection(size_t index, size_t names) {
    Elf_Scn* handle = elf_getscn(elf_, index);
    GElf_Shdr header;
    if (gelf_getshdr(handle, &header) == nullptr) return false;
    Section& section = file_.sections_[index];
    section.name = Name(names, header.sh_name);
    section.address = header.sh_addr;
    section.size = header.sh_size;
    section.alignment = header.sh_addralign;
    section.loaded = (header.sh_flags & SHF_ALLOC) != 0;
    section.executable = (header.sh_flags & SHF_EXECINSTR) != 0;
    section.mergeable = (header.sh_flags & SHF_MERGE) != 0;
    section.in_group = (header.sh_flags & SHF_GROUP) != 0;
    if (header.sh_type == SHT_SYMTAB || header.sh_type == SHT_DYNSYM) {
      ReadSymbols(handle, header.sh_link);
    } else if (header.sh_type == SHT_RELA && file_.is_object() &&
               header.sh_info < file_.sections_.size()) {
      ReadRelocations(handle, file_.sections_[header.sh_info].relocated);
    }
    return header.sh_type == SHT_NOBITS || SetBytes(section, header.sh_offset);
  }

  void ReadSymbols(Elf_Scn* table, size_t names) {
    Elf_Data* data = elf_getdata(table, nullptr);
    Elf_Data* large_indices = nullptr;
    for (Elf_Scn* other = elf_nextscn(elf_, nullptr); other != nullptr;
         other = elf_nextscn(elf_, other)) {
      GElf_Shdr header;
      if (gelf_getshdr(other, &header) != nullptr &&
          header.sh_type == SHT_SYMTAB_SHNDX &&
          header.sh_link == elf_ndxscn(table)) {
        large_indices = elf_getdata(other, nullptr);
      }
    }
    GElf_Sym symbol;
    Elf32_Word large = 0;
    for (int i = 1;
         gelf_getsymshndx(data, large_indices, i, &symbol, &large) != nullptr;
         ++i) {
      const bool is_large = symbol.st_shndx == SHN_XINDEX;
      const size_t section = is_large ? large : symbol.st_shndx;
      if (section == SHN_UNDEF || section >= file_.sections_.size() ||
          (!is_large && section >= SHN_LORESERVE)) {
        continue;
      }
      const int type = GELF_ST_TYPE(symbol.st_info);
      file_.symbols_.push_back(
          {.name = Name(names, symbol.st_name),
           .section = section,
           .address = symbol.st_value,
           .size = symbol.st_size,
           .is_function = type == STT_FUNC || type == STT_GNU_IFUNC});
    }
  }

  static void ReadRelocations(Elf_Scn* table, std::vector<uint64_t>& places) {
    Elf_Data* data = elf_getdata(table, nullptr);
    GElf_Rela relocation;
    for (int i = 0; gelf_getrela(data, i, &relocation) != nullptr; ++i) {
      places.push_back(relocation.r_offset);
    }
    std::ranges::sort(places);
  }

  ElfFile& file_;
  Elf* elf_;
};

StatusOr<ElfFile> ElfFile::Open(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) {
    return Failure(
        absl::StrFormat("cannot read %s: %s", path, std::strerror(errno)));
  }
  std::ostringstream bytes;
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path, ignored)) bytes << file.rdbuf();
  return Parse(std::move(bytes).str(), path);
}

StatusOr<ElfFile> ElfFile::Parse(std::string bytes, std::string_view name) {
  const auto refuse = [&](std::string_view why) {
    return Failure(std::string(name).append(why));
  };
  if (!bytes.starts_with(ELFMAG)) {
    return refuse(
        " is not an ELF file; give a program, shared library or object file");
  }
  if (bytes.size() > EI_DATA &&
      (bytes[EI_CLASS] != ELFCLASS64 || bytes[EI_DATA] != ELFDATA2LSB)) {
    return refuse(
        " is not a 64-bit little-endian ELF file; build it for a 64-bit "
        "target");
  }
  ElfFile file;
  file.bytes_ = std::make_unique<std::string>(std::move(bytes));
  elf_version(EV_CURRENT);
  const ElfHandle elf(elf_memory(file.bytes_->data(), file.bytes_->size()),
                      elf_end);
  if (!Parser(file, elf.get()).Run()) {
    return refuse(
        " is a truncated or damaged ELF file; build or copy it again");
  }
  return file;
}

std::string_view ElfFile::Read(uint64_t address, uint64_t size) const {
  if (is_object()) return {};  // Its sections have no addresses yet.
  for (const Section& section : sections_) {
    if (section.loaded && address - section.address < section.bytes.size()) {
      return section.bytes.substr(address - section.address, size);
    }
  }
  return {};
}

std::string Demangled(const std::string& symbol) {
  if (!symbol.starts_with("_Z")) return symbol;
  const std::unique_ptr<char, decltype(&std::free)> name(
      abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr),
      std::free);
  return name == nullptr ? symbol : name.get();
}

}  // namespace rtshim::annotate
