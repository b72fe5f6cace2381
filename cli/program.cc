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

#include "annotate/binary/elf_file.h"
#include "annotate/isa/isa.h"
#include "base/text.h"

namespace rtshim {
namespace {

constexpr int kMaxInterpreters = 4;  // As in Linux.

Status Refuse(const std::string& path, absl::string_view reason) {
  return Failure(absl::StrCat(path, ": ", reason));
}

Status CheckElf(const std::string& path) {
  const char* damaged = "the ELF file is damaged or cut short; build it again";
  const std::optional<annotate::ElfHeaders> elf =
      annotate::ReadElfHeaders(path);
  if (!elf) return Refuse(path, damaged);
  const annotate::InstructionSet* isa =
      annotate::FindInstructionSetOfElf(elf->machine);
  if (!elf->is_64_bit || isa == nullptr || !isa->conventions().is_the_hosts) {
    const std::string cpu(elf->is_64_bit && isa != nullptr
                              ? isa->conventions().prose_name
                              : "another CPU");
    return Refuse(
        path,
        absl::StrCat(
            "built for ", cpu,
            ", but rtshim runs x86-64 programs; build it with rtshim-cc"));
  }
  if (elf->kind != annotate::ElfHeaders::Kind::kLoadable) {
    return Refuse(path, "an ELF file but no program; link it first");
  }
  if (elf->is_cut_short) return Refuse(path, damaged);
  if (elf->interpreter.empty()) {
    return Refuse(path, elf->has_entry
                            ? "statically linked, so rtshim cannot replace its "
                              "thread calls; link it without -static"
                            : "a shared library; run the program that uses it");
  }
  if (elf->interpreter.find("ld-musl") != std::string::npos) {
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
    status = CheckElf(path);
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
