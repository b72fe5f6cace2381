#include "cli/files.h"

#include <absl/strings/str_cat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <set>

namespace rtshim {
namespace {

namespace fs = std::filesystem;

// Writes and removes a file beside `path`, and gives errno or 0.
int TryFolder(const fs::path& path) {
  std::string probe = path.parent_path() / ".rtshim-XXXXXX";
  const int file = mkstemp(probe.data());
  if (file < 0) return errno;
  const int error = write(file, "\n", 1) == 1 ? 0 : errno;
  close(file);
  unlink(probe.c_str());
  return error;
}

int WriteError(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) return EISDIR;
  if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) return errno;
  if (fs::is_other(path, ignored)) return 0;  // A device or a pipe.
  return TryFolder(fs::weakly_canonical(path, ignored));
}

Status CannotWrite(const std::string& path, const char* cause) {
  return Failure(absl::StrCat("cannot write ", path, ": ", cause,
                              "; choose another path"));
}

}  // namespace

std::string InstalledFile(const std::string& name) {
  std::error_code ignored;
  const fs::path self = fs::read_symlink("/proc/self/exe", ignored);
  return self.parent_path().parent_path() / name;
}

Status CheckOutputFiles(const std::vector<std::string>& outputs,
                        const std::vector<std::string>& inputs) {
  std::error_code ignored;
  std::set<fs::path> taken;
  for (const std::string& path : outputs) {
    if (path.empty()) continue;
    const auto is_same = [&](const std::string& input) {
      return fs::equivalent(path, input, ignored);
    };
    if (fs::is_regular_file(path, ignored) &&
        std::ranges::any_of(inputs, is_same)) {
      return CannotWrite(path, "it is an input of this run");
    }
    if (!fs::is_other(path, ignored) &&
        !taken
             .insert(fs::weakly_canonical(fs::absolute(path, ignored), ignored))
             .second) {
      return CannotWrite(path, "it is named for two outputs");
    }
    if (const int error = WriteError(path); error != 0) {
      return CannotWrite(path, std::strerror(error));
    }
  }
  return OkStatus();
}

Status WriteFile(const std::string& path, std::string_view bytes) {
  std::error_code ignored;
  const bool in_place = fs::is_other(path, ignored);  // A device or a pipe.
  const std::string target =
      in_place ? fs::path(path) : fs::weakly_canonical(path, ignored);
  const std::string draft =
      in_place ? path : absl::StrCat(target, ".", getpid(), ".part");
  FILE* file = std::fopen(draft.c_str(), "we");
  if (file == nullptr) return CannotWrite(path, std::strerror(errno));
  const bool whole =
      std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size();
  if (std::fclose(file) == 0 && whole &&
      (in_place || std::rename(draft.c_str(), target.c_str()) == 0)) {
    return OkStatus();
  }
  const int error = errno;
  if (!in_place) unlink(draft.c_str());
  return CannotWrite(path, std::strerror(error));
}

StatusOr<std::string> ReadInput(const std::string& path, size_t most_bytes) {
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::string chunk(1 << 16, '\0'); file && bytes.size() <= most_bytes;) {
    file.read(chunk.data(), std::ssize(chunk));
    bytes.append(chunk, 0, file.gcount());
  }
  if (bytes.size() > most_bytes) {
    return Failure(absl::StrCat(path, ": larger than the limit of ",
                                most_bytes >> 20, " MiB"));
  }
  if (!file.eof()) return Failure(path + ": " + std::strerror(errno));
  return bytes;
}

std::string ReadFileEnd(const std::string& path, size_t most_bytes) {
  std::error_code error;
  const size_t size = fs::file_size(path, error);
  if (error) return "";
  std::string bytes(std::min(size, most_bytes), '\0');
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(size - bytes.size()));
  file.read(bytes.data(), std::ssize(bytes));
  bytes.resize(file.gcount());
  return bytes;
}

std::string ReadFile(const std::string& path) {
  return ReadFileEnd(path, std::string::npos);
}

}  // namespace rtshim
