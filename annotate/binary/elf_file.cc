#include "annotate/binary/elf_file.h"

#include <absl/strings/str_format.h>
#include <cxxabi.h>
#include <gelf.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

namespace rtshim::annotate {

class ElfFile::Parser {
 public:
  explicit Parser(ElfFile& file) : file_(file) {
    elf_version(EV_CURRENT);
    elf_ = elf_memory(file.bytes_->data(), file.bytes_->size());
  }
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;
  ~Parser() { elf_end(elf_); }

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
    file_.machine_ = header.e_machine;
    file_.is_object_ = header.e_type == ET_REL;
    if (!ReadSegments(header, /*as_sections=*/count == 0)) return false;
    if (count == 0) return header.e_shnum == 0;
    file_.sections_.resize(count);
    for (size_t i = 1; i < count; ++i) {
      if (!ReadSection(i, names)) return false;
    }
    return true;
  }

 private:
  bool Slice(uint64_t offset, uint64_t size, std::string_view& bytes) const {
    const std::string_view all = *file_.bytes_;
    if (offset > all.size()) return false;
    bytes = all.substr(offset, size);
    return bytes.size() == size;
  }

  std::string Name(size_t table, size_t offset) const {
    const char* name = elf_strptr(elf_, table, offset);
    return name == nullptr ? "" : name;
  }

  bool ReadSegments(const GElf_Ehdr& header, bool as_sections) {
    for (int i = 0; i < header.e_phnum; ++i) {
      GElf_Phdr segment;
      if (gelf_getphdr(elf_, i, &segment) == nullptr) return false;
      if (std::string_view path;
          segment.p_type == PT_INTERP &&
          Slice(segment.p_offset, segment.p_filesz, path)) {
        file_.interpreter_ = path.substr(0, path.find('\0'));
      }
      if (segment.p_type != PT_LOAD) continue;
      if ((segment.p_flags & PF_X) != 0) {
        file_.code_start_ = std::min(file_.code_start_, segment.p_vaddr);
      }
      if (!as_sections) continue;
      Section& section = file_.sections_.emplace_back();
      section.name = "segment";
      section.address = segment.p_vaddr;
      section.loaded = true;
      section.executable = (segment.p_flags & PF_X) != 0;
      if (!Slice(segment.p_offset, segment.p_filesz, section.bytes)) {
        return false;
      }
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
    section.loaded = (header.sh_flags & SHF_ALLOC) != 0;
    section.executable = (header.sh_flags & SHF_EXECINSTR) != 0;
    if (header.sh_type == SHT_SYMTAB || header.sh_type == SHT_DYNSYM) {
      ReadSymbols(handle, header.sh_link);
    } else if (header.sh_type == SHT_RELA && file_.is_object_ &&
               header.sh_info < file_.sections_.size()) {
      ReadRelocations(handle, file_.sections_[header.sh_info].relocated);
    }
    return header.sh_type == SHT_NOBITS ||
           Slice(header.sh_offset, header.sh_size, section.bytes);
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
  Elf* elf_ = nullptr;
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
        " is not a 64-bit little-endian ELF file; build it for AArch64 or "
        "x86-64");
  }
  ElfFile file;
  file.bytes_ = std::make_unique<std::string>(std::move(bytes));
  if (!Parser(file).Run()) {
    return refuse(
        " is a truncated or damaged ELF file; build or copy it again");
  }
  return file;
}

std::string_view ElfFile::Read(uint64_t address, uint64_t size) const {
  if (is_object_) return {};  // Its sections have no addresses yet.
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
