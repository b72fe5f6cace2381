#include "cli/output_file.h"

#include <absl/strings/str_cat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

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

}  // namespace

absl::Status CheckOutputFile(const std::string& path,
                             const std::vector<std::string>& inputs) {
  std::error_code ignored;
  for (const std::string& input : inputs) {
    if (fs::is_regular_file(path, ignored) &&
        fs::equivalent(path, input, ignored)) {
      return absl::InvalidArgumentError(
          absl::StrCat("cannot write ", path,
                       ": it is an input of this run; choose another path"));
    }
  }
  const int error = WriteError(path);
  if (error == 0) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat("cannot write ", path, ": ",
                                                 std::strerror(error),
                                                 "; choose another path"));
}

}  // namespace rtshim
