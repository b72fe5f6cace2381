#include "annotate/binary/target_objects.h"

#include <absl/cleanup/cleanup.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "annotate/abi/memory_abi.h"
#include "annotate/binary/process.h"

namespace rtshim::annotate {
namespace {

constexpr char kMagic[] = "rtshim";
constexpr char kVersion[] = "1";

// The runtime gives code and variables the same addresses without a linker.
std::string LinkerScript() {
  const auto at = [](abi::Area area) {
    return abi::kAreaAddresses[static_cast<size_t>(area)];
  };
  return absl::StrCat(
      "SECTIONS {\n.text ", at(abi::Area::kText), " : { *(.text .text.*) }\n",
      ".rodata ", at(abi::Area::kReadOnly),
      " : { INPUT_SECTION_FLAGS(!SHF_MERGE) *(.rodata .rodata.*) }\n",
      ".constants ", at(abi::Area::kOther), " : { *(.rodata.*) }\n", ".data ",
      at(abi::Area::kData), " : { *(.data .data.*) }\n", ".bss ",
      at(abi::Area::kZeroed), " : { *(.bss .bss.*) }\n}\n");
}

Status WriteFile(const std::string& path, std::string_view bytes) {
  std::ofstream file(path, std::ios::binary);
  if (file << bytes << std::flush) return OkStatus();
  return Failure(
      absl::StrCat("cannot write ", path, ": ", std::strerror(errno)));
}

// Removes one record from the front of `records`.
std::optional<std::string> TakeObject(std::string_view& records) {
  constexpr size_t kBestCompression = 1100;
  const size_t end = records.find('\n');
  if (end == std::string_view::npos) return std::nullopt;
  const std::vector<std::string> words =
      absl::StrSplit(std::string(records.substr(0, end)), ' ');
  records.remove_prefix(end + 1);
  size_t packed = 0;
  size_t size = 0;
  if (words.size() != 4 || words[0] != kMagic || words[1] != kVersion ||
      !absl::SimpleAtoi(words[2], &packed) || packed > records.size() ||
      !absl::SimpleAtoi(words[3], &size) || size > packed * kBestCompression) {
    return std::nullopt;
  }
  std::string object(size, 0);
  if (uncompress(reinterpret_cast<Bytef*>(object.data()), &size,
                 reinterpret_cast<const Bytef*>(records.data()),
                 packed) != Z_OK) {
    return std::nullopt;
  }
  records.remove_prefix(packed);
  return object;
}

StatusOr<std::vector<std::string>> TargetObjects(const ElfFile& host) {
  std::vector<std::string> objects;
  for (const ElfFile::Section& section : host.sections()) {
    if (section.name != kTargetObjectSection) continue;
    for (std::string_view records = section.bytes; !records.empty();) {
      std::optional<std::string> object = TakeObject(records);
      if (!object) {
        return Failure(
            "the program's target code is damaged or from another version of "
            "rtshim; rebuild it");
      }
      objects.push_back(*std::move(object));
    }
  }
  return objects;
}

}  // namespace

std::string TargetObjectRecord(std::string_view object) {
  size_t size = compressBound(object.size());
  std::string packed(size, 0);
  compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
            reinterpret_cast<const Bytef*>(object.data()), object.size(),
            Z_BEST_SPEED);
  packed.resize(size);
  return absl::StrCat(kMagic, " ", kVersion, " ", size, " ", object.size(),
                      "\n", packed);
}

bool HasTargetObjects(const ElfFile& host) {
  return std::ranges::count(host.sections(), kTargetObjectSection,
                            &ElfFile::Section::name) > 0;
}

std::string_view BuiltFor(const ElfFile& host) {
  const auto symbol = std::ranges::find(host.symbols(), "__rtshim_built_for",
                                        &ElfFile::Symbol::name);
  if (symbol == host.symbols().end()) return {};
  const ElfFile::Section& section = host.sections()[symbol->section];
  const uint64_t offset = symbol->address - section.address;
  if (offset >= section.bytes.size()) return {};
  return section.bytes.substr(offset,
                              section.bytes.find('\0', offset) - offset);
}

StatusOr<std::string> LinkTargetBinary(const ElfFile& host) {
  const auto objects = TargetObjects(host);
  if (!objects.ok()) return objects.status();
  if (objects->empty()) {
    return Failure(
        "the program holds no target code; compile it with rtshim-cc");
  }
  std::error_code ignored;
  std::string folder =
      std::filesystem::temp_directory_path(ignored) / "rtshim-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) {
    return Failure(absl::StrCat("cannot create ", folder, ": ",
                                std::strerror(errno), "; set TMPDIR"));
  }
  const absl::Cleanup remove = [&] {
    std::filesystem::remove_all(folder, ignored);
  };
  std::string list;
  for (size_t i = 0; i < objects->size(); ++i) {
    const std::string path = absl::StrCat(folder, "/", i, ".o");
    if (auto status = WriteFile(path, (*objects)[i]); !status.ok())
      return status;
    absl::StrAppend(&list, "\"", path, "\"\n");
  }
  if (auto status = WriteFile(folder + "/objects", list); !status.ok()) {
    return status;
  }
  if (auto status = WriteFile(folder + "/script", LinkerScript());
      !status.ok()) {
    return status;
  }
  const StatusOr<int> linked = RunProcess(
      {"ld.lld-19", "--unresolved-symbols=ignore-all", "--noinhibit-exec",
       "--allow-multiple-definition", "--discard-locals", "--no-warnings",
       "--entry=main", "-T", folder + "/script", "-o", folder + "/binary",
       "@" + folder + "/objects"});
  if (!linked.ok()) return linked.status();
  if (*linked != 0) {
    return Failure(
        "ld.lld-19 could not link the target code; build every file of the "
        "program for the same target");
  }
  std::ostringstream bytes;
  bytes << std::ifstream(folder + "/binary", std::ios::binary).rdbuf();
  return std::move(bytes).str();
}

Status WriteTargetBinary(const ElfFile& host, const std::string& path) {
  const StatusOr<std::string> bytes = LinkTargetBinary(host);
  return bytes.ok() ? WriteFile(path, *bytes) : bytes.status();
}

}  // namespace rtshim::annotate
