#include "annotate/binary/process.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

namespace rtshim::annotate {
namespace {

Status CannotRun(const std::string& tool, int error) {
  const char* remedy = "install it, or add it to PATH";
  if (tool.starts_with("clang") || tool.starts_with("ld.lld")) {
    remedy = "install the packages clang-19 and lld-19";
  } else if (tool.starts_with("qemu") || tool.starts_with("llvm")) {
    remedy = "install the packages qemu-user and llvm-19";
  }
  return Failure(absl::StrCat("cannot run ", tool, ": ", std::strerror(error),
                              "; ", remedy));
}

}  // namespace

MemoryFile::MemoryFile() : descriptor_(memfd_create("rtshim", MFD_CLOEXEC)) {}

std::string MemoryFile::path() const {
  return absl::StrCat("/proc/", getpid(), "/fd/", descriptor_);
}

std::string MemoryFile::Read() const {
  std::ostringstream bytes;
  bytes << std::ifstream(absl::StrCat("/proc/self/fd/", descriptor_),
                         std::ios::binary)
               .rdbuf();
  return std::move(bytes).str();
}

void MemoryFile::Write(const std::string& bytes) const {
  std::ofstream(path(), std::ios::binary) << bytes;
}

StatusOr<int> RunProcess(std::vector<std::string> command, Streams streams,
                         const std::function<void()>& meanwhile) {
  constexpr int kPauseMicroseconds = 10'000;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const auto [from, to] : {std::pair{streams.input, STDIN_FILENO},
                                {streams.output, STDOUT_FILENO},
                                {streams.error, STDERR_FILENO}}) {
    if (from != to) posix_spawn_file_actions_adddup2(&actions, from, to);
  }
  // With no signal blocked, whatever this process is waiting for.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  pid_t child = 0;
  const int error =
      posix_spawnp(&child, command[0].c_str(), &actions, &attributes,
                   ArgumentVector(command).data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) return CannotRun(command[0], error);
  int status = 0;
  pid_t ended = 0;
  while ((ended = TEMP_FAILURE_RETRY(
              waitpid(child, &status, meanwhile ? WNOHANG : 0))) == 0) {
    usleep(kPauseMicroseconds);
    meanwhile();
  }
  if (ended < 0) return CannotRun(command[0], errno);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

StatusOr<std::string> Capture(const std::vector<std::string>& command) {
  const MemoryFile output;
  const MemoryFile errors;
  const StatusOr<int> status = RunProcess(
      command, {.output = output.descriptor(), .error = errors.descriptor()});
  if (!status.ok()) return status.status();
  if (*status == 0) return output.Read();
  return Failure(absl::StrCat(
      command[0], " failed: ", absl::StripAsciiWhitespace(errors.Read())));
}

std::vector<char*> ArgumentVector(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

Status ReplaceProcess(std::vector<std::string> command) {
  const std::vector<char*> pointers = ArgumentVector(command);
  execvp(pointers[0], pointers.data());
  return CannotRun(command[0], errno);
}

}  // namespace rtshim::annotate
