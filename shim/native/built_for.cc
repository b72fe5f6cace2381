#include "shim/native/built_for.h"

#include <absl/strings/str_cat.h>

#include <string>
#include <utility>

#include "shim/simulation/ending.h"
#include "shim/simulation/options.h"
#include "target/loader.h"

namespace rtshim {
namespace {

std::string WhatIsMissing(const Target& built, const Target& wanted) {
  if (built.cpu.isa != wanted.cpu.isa) return "code for another cpu.isa";
  if (built.cpu.model != wanted.cpu.model) {
    return absl::StrCat("code for cpu.model ", wanted.cpu.model);
  }
  if (wanted.memory.has_caches() && !built.memory.has_caches()) {
    return "memory annotation for its caches";
  }
  if (wanted.cpu.timing == CpuTiming::kPipeline &&
      built.cpu.timing != CpuTiming::kPipeline) {
    return "pipeline timing";
  }
  return "";
}

}  // namespace

Target CheckBuiltFor(const char* built_for, const Target& wanted) {
  StatusOr<Target> built = ParseTarget(built_for, {});
  if (!built.ok()) {
    Fail("this program was built by another version of rtshim-cc; rebuild it");
  }
  const std::string missing = WhatIsMissing(*built, wanted);
  if (missing.empty()) return *std::move(built);
  const std::string named = Environment("RTSHIM_TARGET");
  Fail(absl::StrCat("this run needs ", missing, ", which code built for ",
                    built->name,
                    " lacks; rebuild all of it with --rtshim-target=",
                    named.empty() || !Environment("RTSHIM_SET").empty()
                        ? "FILE, where FILE is a target with those settings"
                        : named));
}

}  // namespace rtshim
