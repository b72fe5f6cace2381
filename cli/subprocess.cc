#include "cli/subprocess.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>

#include "cli/files.h"

namespace rtshim {
namespace {

std::string ReadAndClose(int file) {
  std::string text = ReadFile(absl::StrCat("/proc/self/fd/", file));
  close(file);
  return text;
}

}  // namespace

std::vector<char*> ArgumentVector(std::vector<std::string>& words) {
  std::vector<char*> vector;
  vector.reserve(words.size() + 1);
  for (std::string& word : words) vector.push_back(word.data());
  vector.push_back(nullptr);
  return vector;
}

StatusOr<std::string> Capture(std::vector<std::string> command) {
  const int out = memfd_create("stdout", MFD_CLOEXEC);
  const int err = memfd_create("stderr", MFD_CLOEXEC);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, err, STDERR_FILENO);
  // With no signal blocked, whatever this process is waiting for.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  pid_t child = 0;
  int status = 0;
  const int error =
      posix_spawnp(&child, command[0].c_str(), &actions, &attributes,
                   ArgumentVector(command).data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == 0) waitpid(child, &status, 0);
  std::string output = ReadAndClose(out);
  const std::string complaint = ReadAndClose(err);
  if (error != 0) {
    return Failure(absl::StrCat("cannot run ", command[0], ": ",
                                std::strerror(error),
                                "; install it, or add it to PATH"));
  }
  if (status == 0) return output;
  return Failure(absl::StrCat(
      command[0], " failed: ", absl::StripAsciiWhitespace(complaint)));
}

}  // namespace rtshim
