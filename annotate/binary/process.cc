#include "annotate/binary/process.h"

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

std::vector<char*> Pointers(std::vector<std::string>& command) {
  std::vector<char*> pointers;
  pointers.reserve(command.size() + 1);
  for (std::string& word : command) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

Status CannotRun(const std::string& tool, int error) {
  const char* packages = "clang-19 and lld-19";
  if (tool.starts_with("qemu") || tool.starts_with("llvm"))
    packages = "qemu-user and llvm-19";
  return Failure(absl::StrCat("cannot run ", tool, ": ", std::strerror(error),
                              "; install the packages ", packages));
}

}  // namespace

MemoryFile::MemoryFile() : descriptor_(memfd_create("rtshim", MFD_CLOEXEC)) {}

std::string MemoryFile::path() const {
  return absl::StrCat("/proc/", getpid(), "/fd/", descriptor_);
}

std::string MemoryFile::Read() const {
  std::ostringstream bytes;
  bytes << std::ifstream(path(), std::ios::binary).rdbuf();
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
                                {streams.output, STDOUT_FILENO}}) {
    if (from != to) posix_spawn_file_actions_adddup2(&actions, from, to);
  }
  pid_t child = 0;
  const int error = posix_spawnp(&child, command[0].c_str(), &actions, nullptr,
                                 Pointers(command).data(), environ);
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

Status ReplaceProcess(std::vector<std::string> command) {
  const std::vector<char*> pointers = Pointers(command);
  execvp(pointers[0], pointers.data());
  return CannotRun(command[0], errno);
}

}  // namespace rtshim::annotate
