// The sections and symbols of a 64-bit ELF file, read through libelf.

#ifndef RTSHIM_ANNOTATE_BINARY_ELF_FILE_H_
#define RTSHIM_ANNOTATE_BINARY_ELF_FILE_H_

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "annotate/isa/isa.h"
#include "base/status.h"

namespace rtshim::annotate {

class ElfFile final : public ByteReader {
 public:
  struct Section {
    std::string name;
    uint64_t address = 0;
    std::string_view bytes;
    bool loaded = false;
    bool executable = false;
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

  uint16_t machine() const { return machine_; }
  bool is_object() const { return is_object_; }
  // The address of the first executable segment.
  uint64_t code_start() const { return code_start_; }
  // The path of the dynamic loader; empty for a static program.
  const std::string& interpreter() const { return interpreter_; }
  // A file without section headers has a section for each loaded segment.
  const std::vector<Section>& sections() const { return sections_; }
  // The defined ones, static and dynamic.
  const std::vector<Symbol>& symbols() const { return symbols_; }

  std::string_view Read(uint64_t address, uint64_t size) const override;

 private:
  class Parser;

  std::unique_ptr<std::string> bytes_;
  uint16_t machine_ = 0;
  bool is_object_ = false;
  uint64_t code_start_ = UINT64_MAX;
  std::string interpreter_;
  std::vector<Section> sections_;
  std::vector<Symbol> symbols_;
};

// As the source spells it.
std::string Demangled(const std::string& symbol);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_BINARY_ELF_FILE_H_
