
#include "shim/native/annotated_code.h"

#include <absl/strings/str_cat.h>
#include <dlfcn.h>

#include <cmath>
#include <cstdint>

#include "base/host/environment.h"
#include "target/loader.h"

namespace rtshim {
namespace {

constexpr char kOtherVersion[] =
    "this program was built by another version of rtshim-cc; rebuild it";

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

bool IsLoaded(const abi::Module* module) {
  dl_find_object object{};
  return _dl_find_object(const_cast<abi::Module*>(module), &object) == 0;
}

void AnnotatedCode::Admit(const char* built_for, RunningStretch& running) {
  if (admitted_ == built_for) return;
  admitted_ = built_for;
  const StatusOr<Target> built = ParseTarget(built_for, {});
  if (!built.ok()) simulation_.Fail(kOtherVersion);
  const std::string missing = WhatIsMissing(*built, simulation_.target());
  if (!missing.empty()) {
    const std::string named = host::Environment("RTSHIM_TARGET");
    simulation_.Fail(absl::StrCat(
        "this run needs ", missing, ", which code built for ", built->name,
        " lacks; rebuild all of it with --rtshim-target=",
        named.empty() || !host::Environment("RTSHIM_SET").empty()
            ? "FILE, where FILE is a target with those settings"
            : named));
  }
  if (!built->memory.has_caches() || std::exchange(records_, true)) return;
  MemorySystem& memory =
      simulation_.AddMemorySystem(ReserveRecordBuffer(simulation_.target()));
  layout_.Describe(memory);
  running.shared.records = memory.BeginStretch();
  running.granted -= std::exchange(running.shared.budget, 0);
}

void AnnotatedCode::SetPrices(const abi::Module& module,
                              std::span<const abi::Segment> segments) const {
  std::vector<int64_t> chains;
  chains.reserve(segments.size());
  const auto chain = [&](int32_t last) {
    return last == abi::kNone ? 0 : chains[last];
  };
  // Rounded only now, since a calibration has many small fractions.
  std::vector<std::pair<double, double>> sums = {{0, 0}};
  for (const abi::Segment& segment : segments) {
    auto [instructions, cycles] = sums[segment.previous + 1];
    instructions += segment.instructions;
    cycles += times_pipeline() ? segment.cycles : segment.instructions;
    sums.emplace_back(instructions, cycles);
    chains.push_back(abi::Price(std::llround(instructions * abi::kParts),
                                std::llround(cycles * abi::kParts)));
  }
  for (uint32_t i = 0; i < module.charge_count; ++i) {
    module.prices[i] =
        chain(module.charges[i].plus) - chain(module.charges[i].minus);
  }
  if (simulation_.meter().memory() != nullptr)
    MemorySystem::SetTimes(*module.memory, chains);
}

void AnnotatedCode::Register(const abi::Module& module,
                             RunningStretch& running) {
  if (module.version != abi::kVersion) simulation_.Fail(kOtherVersion);
  Admit(module.target, running);
  if (MemorySystem* memory = simulation_.meter().memory()) {
    memory->Register(module, LibraryOf(&module));
  }
  SetPrices(module, {module.segments, module.segment_count});
  // A name must outlive its library. A calibration ends the guessing.
  const bool is_calibrated = !simulation_.options().calibration_path.empty();
  for (const char*& name :
       std::span(module.guessed_names, module.guessed_name_count)) {
    name =
        is_calibrated ? nullptr : guessed_names_.emplace(name).first->c_str();
  }
  modules_.push_back(&module);
  if (!Contains(module.text_begin) && module.text_begin != module.text_end) {
    ranges_.emplace_back(module.text_begin, module.text_end);
  }
}

std::vector<std::string> AnnotatedCode::EstimatedFunctions() const {
  std::vector<std::string> names;
  for (const abi::Module* module : modules_) {
    if (!IsLoaded(module)) continue;
    for (const abi::Function& function :
         std::span(module->functions, module->function_count)) {
      if (function.estimated != 0 && function.ran != 0)
        names.emplace_back(function.name);
    }
  }
  return names;
}

abi::Record* AnnotatedCode::MakeSpareRecords() const {
  if (!records_) return nullptr;
  return static_cast<abi::Record*>(ReserveRecordBuffer(simulation_.target()));
}

}  // namespace rtshim
