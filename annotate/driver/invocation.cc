#include "annotate/driver/invocation.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>
#include <fnmatch.h>

#include <algorithm>
#include <ranges>
#include <utility>

namespace rtshim::annotate {
namespace {

// Each list is shell patterns, separated by spaces.

constexpr char kTakesValue[] =
    "-o --output -x -I -D -U -L -l -B -T -u -z -e -A -F -MF -MT -MQ -MJ "
    "-include -include-pch -imacros -isystem -isystem-after -iquote -idirafter "
    "-iprefix -iwithprefix -iwithprefixbefore -isysroot -imultilib "
    "-ivfsoverlay "
    "-cxx-isystem --sysroot --config -target -mllvm -Xclang -Xlinker "
    "-Xassembler -Xpreprocessor -Xanalyzer -rpath --param -dumpbase -dumpdir "
    "-aux-info -resource-dir --serialize-diagnostics -serialize-diagnostics";

constexpr char kStopsBeforeLinking[] =
    "-c -S -E -M -MM -r -fsyntax-only --precompile --compile --assemble "
    "--preprocess --analyze -emit-ast";

constexpr char kHeaders[] = "*.h *.hh *.hpp *.hxx *.H";

// With or without "no-" after the -f.
constexpr char kGccOnly[] =
    "-ftree-* -fipa-* -floop-* -fgraphite* -fsched* -fsel-sched* -fira-* "
    "-fgcse* -fcse-* -fdump-[irtlap]* -fopt-info* -fmodulo-sched* -fanalyzer* "
    "-fvar-tracking* -fvect-cost-model* -fsimd-cost-model* -freorder-* "
    "-fsplit-loops -fsplit-paths -fsplit-wide-types* -fsplit-ivs-* "
    "-fselective-sched* -fisolate-erroneous-* -fif-conversion* -fpeephole* "
    "-faggressive-loop-optimizations -fconserve-stack -fcrossjumping "
    "-fcode-hoisting -fallow-store-data-races -fearly-inlining "
    "-fpartial-inlining -findirect-inlining -fforward-propagate "
    "-fguess-branch-probability -fmove-loop-* -fpredictive-commoning "
    "-fsection-anchors -fshrink-wrap* -fstore-merging -fthread-jumps "
    "-ftoplevel-reorder -fstrict-volatile-bitfields -flifetime-dse* "
    "-fcprop-registers -fdce -fdse -fssa-* -frerun-* -fstack-reuse=* "
    "-fcallgraph-info* -fprintf-return-value -foptimize-strlen -fgnu-unique "
    "-fdevirtualize* -fversion-loops-* -fhoist-adjacent-loads -flra-remat "
    "-fcompare-elim -fcombine-stack-adjustments -fauto-inc-dec "
    "-fcanonical-system-headers -fworking-directory -fdelete-dead-exceptions "
    "-fdiagnostics-urls* -fdiagnostics-plain-output -fdiagnostics-show-caret "
    "-ftrack-macro-expansion* -fconcepts* -fext-numeric-literals "
    "-fmin-function-alignment=* -falign-jumps* -falign-labels* "
    "-flive-range-shrinkage -flimit-function-alignment -fsync-libcalls "
    "-fstrength-reduce -fforce-addr -fforce-mem -fcx-fortran-rules "
    // Link-time optimisation would change the code after it was timed.
    "-flto* -ffat-lto-objects -fwhole-program* -fuse-linker-plugin "
    "-fvirtual-function-elimination -fsplit-lto-unit";

// The target says which CPU the code is for.
constexpr char kForAnotherMachine[] =
    "-mcpu=* -march=armv* -mtune=cortex-* -mtune=neoverse-* -mfpu=* "
    "-mfloat-abi=* -marm -mthumb* -mabi=lp64 -mabi=aapcs* -mlittle-endian "
    "-mbranch-protection=* -m*outline-atomics -m*fix-cortex-* -m*strict-align "
    "-m*unaligned-access -m*accumulate-outgoing-args -mindirect-branch* "
    "-mpreferred-stack-boundary=* -mincoming-stack-boundary=* "
    "-m*avx256-split-* -specs=*hardened* -specs=*annobin* -pass-exit-codes";

struct Switch {
  const char* on;
  const char* off;
  std::optional<bool> Options::* option;
};

constexpr Switch kSwitches[] = {
    {"-funroll-loops", "-fno-unroll-loops", &Options::unroll_loops},
    {"-fvectorize -ftree-vectorize", "-fno-vectorize -fno-tree-vectorize",
     &Options::vectorize_loops},
    {"-fslp-vectorize -ftree-slp-vectorize",
     "-fno-slp-vectorize -fno-tree-slp-vectorize", &Options::vectorize_blocks},
    {"-fomit-frame-pointer", "-fno-omit-frame-pointer",
     &Options::omit_frame_pointer},
    {"-momit-leaf-frame-pointer", "-mno-omit-leaf-frame-pointer",
     &Options::omit_leaf_frame_pointer},
    {"-ffunction-sections", "-fno-function-sections",
     &Options::function_sections},
    {"-w --no-warnings", "", &Options::is_quiet},
};

bool Matches(const std::string& argument, const char* patterns) {
  const std::vector<std::string> list = absl::StrSplit(patterns, ' ');
  return std::ranges::any_of(list, [&](const std::string& pattern) {
    return fnmatch(pattern.c_str(), argument.c_str(), 0) == 0;
  });
}

bool IsDropped(std::string flag) {
  if (flag.starts_with("-m") || !flag.starts_with("-f")) {
    return Matches(flag, kForAnotherMachine);
  }
  if (flag.starts_with("-fno-")) flag.erase(2, 3);
  return Matches(flag, kGccOnly);
}

class Parser {
 public:
  StatusOr<Invocation> Run(const std::vector<std::string>& arguments) {
    for (size_t i = 0; i < arguments.size(); ++i) {
      const std::string& word = arguments[i];
      if (word == "-" || !word.starts_with('-')) {
        AddInput(word);
      } else if (i + 1 < arguments.size() && Matches(word, kTakesValue)) {
        AddFlagWithValue(word, arguments[++i]);
      } else if (auto status = AddFlag(word); !status.ok()) {
        return status;
      }
    }
    result_.links = has_linkable_inputs_ && !stops_early_;
    // Makefiles pass all that a program depends on, and GCC lets them.
    if (result_.links) {
      for (const size_t header : headers_ | std::views::reverse)
        result_.arguments.erase(result_.arguments.begin() + header);
    }
    return std::move(result_);
  }

 private:
  void AddInput(const std::string& path) {
    result_.has_inputs = true;
    const bool is_header = language_ == "none" ? Matches(path, kHeaders)
                                               : language_.ends_with("-header");
    has_linkable_inputs_ |= !is_header;
    if (is_header && language_ == "none")
      headers_.push_back(result_.arguments.size());
    result_.arguments.push_back(path);
  }

  void AddFlagWithValue(const std::string& flag, const std::string& value) {
    if (flag == "--param" || flag == "-aux-info") return;
    if (flag == "-o" || flag == "--output") result_.output = value;
    if (flag == "-x") language_ = value;
    NoteIncludeFolder(flag + value);
    has_linkable_inputs_ |= flag == "-l";
    result_.arguments.insert(result_.arguments.end(), {flag, value});
  }

  void NoteIncludeFolder(const std::string& flag) {
    for (const std::string start :
         {"-I", "-iquote", "-isystem", "-idirafter"}) {
      if (flag.starts_with(start))
        result_.options.include_path += flag.substr(start.size()) + "\n";
    }
  }

  Status AddOwnFlag(const std::string& flag) {
    const std::pair<std::string, std::string> parts =
        absl::StrSplit(flag, absl::MaxSplits('=', 1));
    if (parts.first == "--rtshim-target" && !parts.second.empty()) {
      result_.target = parts.second;
    } else if (parts.first == "--rtshim-target-binary" &&
               !parts.second.empty()) {
      result_.target_binary = parts.second;
    } else {
      return Failure(absl::StrCat("unknown option ", flag,
                                  "; use --rtshim-target=TARGET or "
                                  "--rtshim-target-binary=FILE"));
    }
    return OkStatus();
  }

  Status AddFlag(const std::string& flag) {
    if (flag.starts_with("--rtshim")) return AddOwnFlag(flag);
    if (Matches(flag, "-m16 -m32 -mx32")) {
      return Failure(absl::StrCat(
          flag, " is not supported: targets are 64-bit; build without it"));
    }
    if (Matches(flag, "-static --static -static-pie")) {
      result_.asked_for_static = true;
      return OkStatus();
    }
    if (flag.starts_with("--param=")) return OkStatus();
    bool is_switch = false;
    for (const auto& [on, off, option] : kSwitches) {
      if (!Matches(flag, on) && !Matches(flag, off)) continue;
      result_.options.*option = Matches(flag, on);
      is_switch = true;
    }
    if (!is_switch && IsDropped(flag)) return OkStatus();
    stops_early_ |= Matches(flag, kStopsBeforeLinking);
    has_linkable_inputs_ |= flag.starts_with("-l");
    result_.asked_for_help |= flag == "--help";
    result_.warnings_are_errors |= Matches(flag, "-Werror -pedantic-errors");
    if (flag.starts_with("-o")) result_.output = flag.substr(2);
    if (flag.starts_with("-x")) language_ = flag.substr(2);
    NoteIncludeFolder(flag);
    result_.arguments.push_back(flag);
    return OkStatus();
  }

  Invocation result_;
  std::string language_ = "none";
  std::vector<size_t> headers_;  // Their places in the arguments.
  bool has_linkable_inputs_ = false;
  bool stops_early_ = false;
};

}  // namespace

StatusOr<Invocation> ParseInvocation(
    const std::vector<std::string>& arguments) {
  return Parser().Run(arguments);
}

}  // namespace rtshim::annotate
