#include "cli/program.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>
#include <elf.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <vector>

#include "base/text.h"

namespace rtshim {
namespace {

constexpr int kMaxInterpreters = 4;  // As in Linux.

Status Refuse(const std::string& path, absl::string_view reason) {
  return Failure(absl::StrCat(path, ": ", reason));
}

template <typename T>
bool ReadAt(std::ifstream& file, uint64_t offset, T& out) {
  file.clear();
  file.seekg(static_cast<std::streamoff>(offset));
  return file.read(reinterpret_cast<char*>(&out), sizeof out).good();
}

Status CheckElf(const std::string& path, std::ifstream& file, uint64_t size) {
  const char* damaged = "the ELF file is damaged or cut short; build it again";
  Elf64_Ehdr header{};
  if (!ReadAt(file, 0, header)) return Refuse(path, damaged);
  if (header.e_ident[EI_CLASS] != ELFCLASS64 || header.e_machine != EM_X86_64) {
    return Refuse(
        path,
        absl::StrCat(
            "built for ",
            header.e_machine == EM_AARCH64 ? "AArch64" : "another CPU",
            ", but rtshim runs x86-64 programs; build it with rtshim-cc"));
  }
  if (header.e_type != ET_EXEC && header.e_type != ET_DYN) {
    return Refuse(path, "an ELF file but no program; link it first");
  }
  std::array<char, 256> loader{};
  for (uint64_t i = 0; i < header.e_phnum; ++i) {
    Elf64_Phdr segment{};
    if (!ReadAt(file, header.e_phoff + i * sizeof segment, segment) ||
        (segment.p_filesz != 0 && segment.p_offset + segment.p_filesz > size)) {
      return Refuse(path, damaged);
    }
    if (segment.p_type == PT_INTERP) ReadAt(file, segment.p_offset, loader);
  }
  loader.back() = '\0';
  if (loader.front() == '\0') {
    return Refuse(path, header.e_entry == 0
                            ? "a shared library; run the program that uses it"
                            : "statically linked, so rtshim cannot replace its "
                              "thread calls; link it without -static");
  }
  if (std::strstr(loader.data(), "ld-musl") != nullptr) {
    return Refuse(
        path,
        "linked with musl; rtshim needs glibc, so build it with rtshim-cc");
  }
  return OkStatus();
}

Status CheckProgram(const std::string& path, int depth);

Status CheckScript(const std::string& path, const std::string& line,
                   int depth) {
  if (line.ends_with('\r')) {
    return Refuse(path, "its #! line ends in CRLF; save it with LF line ends");
  }
  const std::vector<std::string> words =
      absl::StrSplit(line.substr(2), absl::ByAnyChar(" \t"), absl::SkipEmpty());
  if (words.empty() || depth == kMaxInterpreters) {
    return Refuse(path, "its #! line does not lead to a program");
  }
  const Status status = CheckProgram(words.front(), depth + 1);
  if (status.ok()) return status;
  return Refuse(path, absl::StrCat("its interpreter ", status.message()));
}

Status CheckProgram(const std::string& path, int depth) {
  struct stat info{};
  if (stat(path.c_str(), &info) != 0) return Refuse(path, std::strerror(errno));
  if (!S_ISREG(info.st_mode)) {
    return Refuse(path, S_ISDIR(info.st_mode) ? "a folder, not a program"
                                              : "not a regular file");
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) return Refuse(path, std::strerror(errno));
  std::array<char, 256> buffer{};
  file.read(buffer.data(), buffer.size() - 1);
  const std::string start = buffer.data();
  Status status = Refuse(path,
                         "not an ELF program or a #! script; if it is "
                         "source code, build it with rtshim-cc");
  if (start.starts_with(ELFMAG)) {
    status = CheckElf(path, file, info.st_size);
  } else if (start.starts_with("#!")) {
    status = CheckScript(path, start.substr(0, start.find('\n')), depth);
  }
  if (!status.ok()) return status;
  if (access(path.c_str(), X_OK) != 0) {
    return Refuse(path, "not executable; mark it with chmod +x");
  }
  if (((info.st_mode & S_ISUID) != 0 && info.st_uid != getuid()) ||
      ((info.st_mode & S_ISGID) != 0 && info.st_gid != getgid())) {
    return Refuse(path,
                  "set-user-ID or set-group-ID, so rtshim cannot be loaded "
                  "into it; run a plain copy");
  }
  return OkStatus();
}

StatusOr<std::string> Search(const std::string& name) {
  if (name.find('/') != std::string::npos) return name;
  const char* folders = std::getenv("PATH");
  std::error_code ignored;
  for (const auto folder :
       absl::StrSplit(folders != nullptr ? folders : "/bin:/usr/bin", ':')) {
    std::string path = absl::StrCat(folder.empty() ? "." : folder, "/", name);
    if (std::filesystem::is_regular_file(path, ignored) &&
        access(path.c_str(), X_OK) == 0) {
      return path;
    }
  }
  const bool is_here = std::filesystem::is_regular_file(name, ignored);
  return Failure(
      absl::StrCat("no program ", Quoted(name), " in PATH; ",
                   is_here ? "for the file in this folder write ./" + name
                           : "give its path"));
}

}  // namespace

StatusOr<std::string> FindProgram(const std::string& name) {
  StatusOr<std::string> path = Search(name);
  if (!path.ok()) return path;
  const Status status = CheckProgram(*path, 0);
  if (!status.ok()) return status;
  return path;
}

}  // namespace rtshim
