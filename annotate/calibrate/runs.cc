#include "annotate/calibrate/runs.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "annotate/isa/isa.h"

namespace rtshim::annotate {
namespace {

constexpr int kDeadlock = 123;
constexpr int kOwnError = 125;
constexpr int kBySignal = 128;

// One line on a terminal, and a line every few seconds in a log.
class Progress {
 public:
  explicit Progress(const std::string& step) {
    std::fprintf(stderr, "rtshim: %s\n", step.c_str());
  }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (is_terminal_ && shown_ > 0) std::fputs("\r\033[K", stderr);
  }

  void Show(absl::FunctionRef<std::string()> detail) {
    const double seconds =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start_)
            .count();
    if (seconds < shown_ + (is_terminal_ ? 0.25 : 2 + (shown_ / 4))) return;
    shown_ = seconds;
    std::fprintf(stderr, is_terminal_ ? "\r  %.0f s%s\033[K" : "  %.0f s%s\n",
                 seconds, detail().c_str());
  }

 private:
  const bool is_terminal_ = isatty(STDERR_FILENO) != 0;
  const std::chrono::steady_clock::time_point start_ =
      std::chrono::steady_clock::now();
  double shown_ = 0;
};

// Passes standard input on through a pipe, and keeps a copy. It is not read
// first, since a program that ignores it may be given one that never ends.
class InputCopier {
 public:
  explicit InputCopier(const MemoryFile& copy) {
    if (pipe2(ends_, O_CLOEXEC) != 0) return;
    child_ = fork();
    if (child_ == 0) {
      close(ends_[0]);
      char buffer[4096];
      ssize_t size = 0;
      while ((size = read(STDIN_FILENO, buffer, sizeof(buffer))) > 0 &&
             write(copy.descriptor(), buffer, size) == size &&
             write(ends_[1], buffer, size) == size) {
      }
      _exit(0);
    }
    close(ends_[1]);
  }
  InputCopier(const InputCopier&) = delete;
  InputCopier& operator=(const InputCopier&) = delete;
  ~InputCopier() {
    close(ends_[0]);
    if (child_ <= 0) return;
    kill(child_, SIGKILL);
    waitpid(child_, nullptr, 0);
  }

  int output() const { return ends_[0]; }

 private:
  int ends_[2] = {-1, -1};
  pid_t child_ = -1;
};

double InstructionsSoFar(const BlockTable& table) {
  uint64_t sum = table.startup;
  for (const BlockTable::Block& block :
       std::span(table.blocks.data(), table.block_count)) {
    sum += (block.count * block.instructions) + block.in_libraries;
  }
  return static_cast<double>(sum);
}

// The folder of the binary's shared libraries.
StatusOr<std::string> Sysroot(const CalibrationRequest& request,
                              const ElfFile& elf,
                              const Conventions& conventions) {
  const std::string folder = request.sysroot.empty()
                                 ? std::string(conventions.sysroot)
                                 : request.sysroot;
  std::error_code ignored;
  if (elf.interpreter().empty() ||
      std::filesystem::exists(folder + elf.interpreter(), ignored))
    return folder;
  return Failure(absl::StrCat(
      request.binary, " needs ", elf.interpreter(), ", which is not in ",
      folder, "; name the target's root file system with --sysroot"));
}

// A BlockTable in a file that QEMU can map too.
class SharedTable {
 public:
  SharedTable()
      : memory_(ftruncate(file_.descriptor(), sizeof(BlockTable)) != 0
                    ? MAP_FAILED
                    : mmap(nullptr, sizeof(BlockTable), PROT_READ | PROT_WRITE,
                           MAP_SHARED, file_.descriptor(), 0)) {}
  SharedTable(const SharedTable&) = delete;
  SharedTable& operator=(const SharedTable&) = delete;
  ~SharedTable() {
    if (memory_ != MAP_FAILED) munmap(memory_, sizeof(BlockTable));
  }

  Status status() const {
    if (memory_ != MAP_FAILED) return OkStatus();
    return Failure("there is no memory for the counts; raise ulimit -v");
  }
  BlockTable& table() const { return *static_cast<BlockTable*>(memory_); }
  std::string path() const { return file_.path(); }

 private:
  MemoryFile file_;
  void* memory_;
};

// QEMU with the plugin, without the program.
std::vector<std::string> EmulatorCommand(const CalibrationRequest& request,
                                         const Conventions& conventions,
                                         const SharedTable& shared) {
  return {"qemu-" + std::string(conventions.name), "-plugin",
          absl::StrCat(absl::StrReplaceAll(request.plugin, {{",", ",,"}}),
                       ",table=", shared.path())};
}

}  // namespace

// QEMU loads its plugins before it looks at the program, so any file will do.
Status CheckEmulator(const CalibrationRequest& request, const ElfFile& elf) {
  const SharedTable shared;
  if (!shared.status().ok()) return shared.status();
  std::vector<std::string> command = EmulatorCommand(
      request, FindInstructionSetOfElf(elf.machine())->conventions(), shared);
  command.emplace_back("/dev/null");
  const MemoryFile messages;
  const StatusOr<int> status = RunProcess(
      command,
      {.output = messages.descriptor(), .error = messages.descriptor()});
  if (!status.ok()) return status.status();
  if (shared.table().plugin_is_loaded) return OkStatus();
  const std::string text = messages.Read();
  return Failure(absl::StrCat(
      command.front(), " cannot load the plug-in that counts instructions (",
      text.empty() ? absl::StrCat("status ", *status)
                   : text.substr(0, text.find('\n')),
      "); put a qemu-user that takes plug-ins first in PATH, such as Debian "
      "12's"));
}

StatusOr<Tally> Runs::RunRebuilt() {
  const MemoryFile tally;
  setenv("RTSHIM_TALLY", tally.path().c_str(), 1);
  unsetenv("RTSHIM_CALIBRATION");
  input_offset_ = lseek(STDIN_FILENO, 0, SEEK_CUR);
  input_is_copied_ = input_offset_ < 0 && isatty(STDIN_FILENO) == 0;
  std::optional<InputCopier> copier;
  if (input_is_copied_) copier.emplace(input_);
  Progress progress("1/3 running " + request_.command.front());
  const StatusOr<int> status =
      RunProcess(request_.simulation,
                 {.input = copier ? copier->output() : STDIN_FILENO,
                  .output = rebuilt_output_.descriptor()},
                 [&] { progress.Show([] { return std::string(); }); });
  unsetenv("RTSHIM_TALLY");
  if (!status.ok()) return status.status();
  status_ = *status;
  std::optional<Tally> counted = ParseTally(tally.Read());
  if (!counted || status_ == kDeadlock || status_ == kOwnError ||
      status_ > kBySignal) {
    return Failure(absl::StrCat(
        request_.command.front(), " did not run to its end (status ", status_,
        "); calibrate on arguments that work with 'rtshim run'"));
  }
  return *std::move(counted);
}

StatusOr<BinaryCounts> Runs::RunBinary(const ElfFile& elf, const SourceMap& map,
                                       double expected) {
  const Conventions& conventions =
      FindInstructionSetOfElf(elf.machine())->conventions();
  const StatusOr<std::string> sysroot = Sysroot(request_, elf, conventions);
  if (!sysroot.ok()) return sysroot.status();
  const SharedTable shared;
  if (!shared.status().ok()) return shared.status();
  BlockTable& table = shared.table();
  const std::vector<BlockTable::Range> own = map.OwnCode();
  table.code_start = elf.code_start();
  table.range_count = std::min(own.size(), table.own_code.size());
  std::copy_n(own.begin(), table.range_count, table.own_code.begin());

  std::vector<std::string> command =
      EmulatorCommand(request_, conventions, shared);
  const std::string emulator = command.front();
  command.insert(command.end(),
                 {"-cpu",
                  request_.cpu.empty() ? std::string(conventions.emulated_cpu)
                                       : request_.cpu,
                  "-L", *sysroot, std::filesystem::absolute(request_.binary)});
  command.insert(command.end(), request_.command.begin() + 1,
                 request_.command.end());
  // A busy wait would count the host's scheduling, and not the program.
  setenv("OMP_WAIT_POLICY", "passive", /*replace=*/0);
  const int input = input_is_copied_ ? input_.descriptor() : STDIN_FILENO;
  lseek(input, std::max<int64_t>(input_offset_, 0), SEEK_SET);
  Progress progress(
      absl::StrCat("2/3 running ", request_.binary, " under ", emulator));
  const StatusOr<int> status = RunProcess(
      command, {.input = input, .output = binary_output_.descriptor()}, [&] {
        progress.Show([&] {
          const double done = InstructionsSoFar(table);
          return absl::StrFormat(", %.0f M instructions of about %.0f M",
                                 done / 1e6, std::max(expected, done) / 1e6);
        });
      });
  if (!status.ok()) return status.status();
  if (*status != status_ || table.block_count == 0) {
    return Failure(absl::StrCat(
        request_.binary, " ended with status ", *status, " under ", emulator,
        ", and ", request_.command.front(), " with ", status_,
        *status == kBySignal + SIGILL
            ? "; name a CPU that has its instructions with --cpu, such as 'max'"
            : "; build both from the same source, and check --sysroot"));
  }
  return BinaryCounts{
      {table.blocks.begin(), table.blocks.begin() + table.block_count},
      table.startup};
}

}  // namespace rtshim::annotate
