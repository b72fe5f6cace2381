// rtshim-cc and rtshim-c++: clang, with the annotating plugin and the runtime.

#include <absl/strings/str_cat.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "annotate/binary/process.h"
#include "annotate/binary/target_objects.h"
#include "annotate/driver/invocation.h"
#include "annotate/driver/response_files.h"
#include "annotate/isa/isa.h"
#include "annotate/pipeline/core_table.h"
#include "target/loader.h"

namespace rtshim::annotate {
namespace {

using Words = std::vector<std::string>;

constexpr int kOwnError = 125;

constexpr char kHelp[] =
    R"(Usage: %s [OPTION]... FILE...

Stands in for %s. The program that it builds runs on the host, in the virtual
time of a target. It takes the options of GCC and of clang (clang-19 --help), and:

  --rtshim-target=TARGET       a preset's name or a TOML file (or RTSHIM_TARGET)
  --rtshim-target-binary=FILE  when linking, also write the target's binary
)";

// Code that GCC 12 accepts with a warning, and clang 19 refuses.
constexpr const char* kWarningsInGcc[] = {
    "implicit-function-declaration",
    "implicit-int",
    "int-conversion",
    "return-mismatch",
    "incompatible-function-pointer-types",
    "register",
    "c++11-narrowing",
};

// The driver's flags come first, so that the user's override them.
Words ClangArguments(const Invocation& invocation,
                     const Conventions& conventions, const std::string& lib) {
  Words words = {"--start-no-unused-arguments"};
  if (!conventions.char_is_signed) words.emplace_back("-funsigned-char");
  if (invocation.has_inputs) {
    words.insert(words.end(),
                 {absl::StrCat("-fpass-plugin=", lib, "/rtshim/annotate.so"),
                  "-Wno-unknown-warning-option", "-Wno-deprecated-ofast",
                  "-Wno-ignored-optimization-argument",
                  // Asks for no remark, but makes clang track source lines even
                  // without -g.
                  "-Rpass=^$", "-idirafter", lib + "/../include"});
    for (const char* warning : kWarningsInGcc) {
      if (invocation.warnings_are_errors) break;
      words.push_back(absl::StrCat("-Wno-error=", warning));
    }
  }
  if (invocation.links) {
    // Ahead of every other library, since it replaces their functions.
    words.insert(words.end(),
                 {"-Wl,--push-state,--no-as-needed,-Bdynamic", "-Xlinker",
                  lib + "/librtshim.so", "-Wl,--pop-state", "-L" + lib,
                  "-Xlinker", "-rpath", "-Xlinker", lib});
  }
  words.emplace_back("--end-no-unused-arguments");
  words.insert(words.end(), invocation.arguments.begin(),
               invocation.arguments.end());
  return words;
}

// Arguments from a response file may be too many for a command line.
Words InResponseFile(const Words& arguments) {
  const std::string path =
      absl::StrCat("/proc/self/fd/", memfd_create("arguments", 0));
  std::ofstream file(path);
  if (file << ResponseFileText(arguments) << std::flush) return {"@" + path};
  return arguments;
}

StatusOr<const InstructionSet*> ChooseTarget(Invocation& invocation) {
  std::string name = invocation.target;
  const char* from_environment = std::getenv("RTSHIM_TARGET");
  if (name.empty() && from_environment != nullptr) name = from_environment;
  const StatusOr<Target> target =
      LoadTarget(name.empty() ? kDefaultTarget : name, {});
  if (!target.ok()) return target.status();
  const InstructionSet* isa = &InstructionSetOf(target->cpu.isa);
  invocation.options.target = TargetToToml(*target);
  invocation.options.isa = isa->conventions().name;
  invocation.options.cpu = target->cpu.model;
  invocation.options.records_accesses = target->memory.has_caches();
  if (target->cpu.timing == CpuTiming::kPipeline) {
    const auto table = FindCoreTable(target->cpu.isa, target->cpu.model);
    if (!table.ok()) return table.status();
    invocation.options.times_pipeline = true;
  }
  return isa;
}

StatusOr<int> LinkBoth(const Words& command, const Invocation& invocation) {
  StatusOr<int> status = RunProcess(command);
  if (!status.ok() || *status != 0) return status;
  const StatusOr<ElfFile> host = ElfFile::Open(invocation.output);
  if (!host.ok()) return host.status();
  Status written = WriteTargetBinary(*host, invocation.target_binary);
  if (!written.ok()) return written;
  return 0;
}

StatusOr<int> Drive(const std::string& name, const Words& given) {
  const StatusOr<Words> expanded = ExpandResponseFiles(given);
  if (!expanded.ok()) return expanded.status();
  StatusOr<Invocation> invocation = ParseInvocation(*expanded);
  if (!invocation.ok()) return invocation.status();
  const bool is_cxx = name.ends_with("++");
  if (invocation->asked_for_help) {
    std::printf(kHelp, name.c_str(), is_cxx ? "c++" : "cc");
    return 0;
  }
  const auto isa = ChooseTarget(*invocation);
  if (!isa.ok()) return isa.status();
  invocation->options.Export();
  if (invocation->asked_for_static && invocation->links) {
    std::fprintf(stderr,
                 "%s: note: ignoring -static, since the simulator replaces "
                 "functions of the shared C library\n",
                 name.c_str());
  }

  std::error_code ignored;
  const std::string lib =
      std::filesystem::read_symlink("/proc/self/exe", ignored)
          .parent_path()
          .parent_path() /
      "lib";
  Words command = ClangArguments(*invocation, (*isa)->conventions(), lib);
  if (*expanded != given) command = InResponseFile(command);
  command.insert(command.begin(), is_cxx ? "clang++-19" : "clang-19");
  if (invocation->links && !invocation->target_binary.empty()) {
    return LinkBoth(command, *invocation);
  }
  return ReplaceProcess(command);
}

}  // namespace
}  // namespace rtshim::annotate

int main(int argc, char** argv) {
  const std::string name = std::filesystem::path(argv[0]).filename();
  const rtshim::StatusOr<int> status =
      rtshim::annotate::Drive(name, {argv + 1, argv + argc});
  if (status.ok()) return *status;
  std::fprintf(stderr, "%s: %s\n", name.c_str(),
               std::string(status.status().message()).c_str());
  return rtshim::annotate::kOwnError;
}
