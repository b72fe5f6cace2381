// ELF files, read through libelf. No other offline code parses them.

#ifndef RTSHIM_ANNOTATE_BINARY_ELF_FILE_H_
#define RTSHIM_ANNOTATE_BINARY_ELF_FILE_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "annotate/isa/instruction_set.h"
#include "base/status.h"

namespace rtshim::annotate {

// What the file's header and its program headers say.
struct ElfHeaders {
  enum class Kind : uint8_t { kOther, kObject, kLoadable };

  Kind kind = Kind::kOther;
  uint16_t machine = 0;
  bool is_64_bit = false;
  bool has_entry = false;
  bool is_cut_short = false;  // A segment lies beyond the end of the file.
  uint64_t code_start = UINT64_MAX;  // Of the first executable segment.
  std::string interpreter;  // The dynamic loader; empty for a static program.
};

// Reads no more than Linux does to start a program, so its time does not grow
// with the file. Nothing if the file is unreadable, no ELF file or damaged.
std::optional<ElfHeaders> ReadElfHeaders(const std::string& path);

// The sections and symbols of a 64-bit little-endian file.
class ElfFile final : public ByteReader {
 public:
  struct Section {
    std::string name;
    uint64_t address = 0;
    std::string_view bytes;  // Empty for one of zeros, such as .bss.
    uint64_t size = 0;
    uint64_t alignment = 0;
    bool loaded = false;
    bool executable = false;
    bool mergeable = false;
    bool in_group = false;
    std::vector<uint64_t> relocated;  // Sorted addresses; only in an object.
  };

  struct Symbol {
    std::string name;
    size_t section = 0;
    uint64_t address = 0;  // In an object, from the start of its section.
    uint64_t size = 0;
    bool is_function = false;
  };

  static StatusOr<ElfFile> Open(const std::string& path);
  // `name` is for error messages.
  static StatusOr<ElfFile> Parse(std::string bytes, std::string_view name);

  uint16_t machine() const { return headers_.machine; }
  bool is_object() const { return headers_.kind == ElfHeaders::Kind::kObject; }
  uint64_t code_start() const { return headers_.code_start; }
  const std::string& interpreter() const { return headers_.interpreter; }
  // A file without section headers has a section for each loaded segment.
  const std::vector<Section>& sections() const { return sections_; }
  // The defined ones, static and dynamic.
  const std::vector<Symbol>& symbols() const { return symbols_; }

  std::string_view Read(uint64_t address, uint64_t size) const override;

 private:
  class Parser;

  std::unique_ptr<std::string> bytes_;
  ElfHeaders headers_;
  std::vector<Section> sections_;
  std::vector<Symbol> symbols_;
};

// The name of a symbol as the source spells it.
std::string Demangled(const std::string& symbol);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_BINARY_ELF_FILE_H_
