#include "annotate/binary/process.h"

#include <absl/strings/str_cat.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace rtshim::annotate {
namespace {

std::vector<char*> Pointers(std::vector<std::string>& command) {
  std::vector<char*> pointers;
  pointers.reserve(command.size() + 1);
  for (std::string& word : command) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

absl::Status CannotRun(const std::string& tool, int error) {
  return absl::NotFoundError(
      absl::StrCat("cannot run ", tool, ": ", std::strerror(error),
                   "; rtshim needs the packages clang-19 and lld-19"));
}

}  // namespace

absl::StatusOr<int> RunProcess(std::vector<std::string> command) {
  pid_t child = 0;
  const int error = posix_spawnp(&child, command[0].c_str(), nullptr, nullptr,
                                 Pointers(command).data(), environ);
  if (error != 0) return CannotRun(command[0], error);
  int status = 0;
  if (TEMP_FAILURE_RETRY(waitpid(child, &status, 0)) < 0) {
    return CannotRun(command[0], errno);
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

absl::Status ReplaceProcess(std::vector<std::string> command) {
  const std::vector<char*> pointers = Pointers(command);
  execvp(pointers[0], pointers.data());
  return CannotRun(command[0], errno);
}

}  // namespace rtshim::annotate
