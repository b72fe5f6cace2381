
#include "shim/native/costs/program_costs.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>
#include <dlfcn.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string_view>
#include <utility>

#include "base/host/memory.h"
#include "base/text.h"
#include "shim/native/costs/os_calls.h"
#include "shim/native/worker.h"

namespace rtshim {

namespace {

constexpr size_t kMostTableBytes = 1 << 20;

// A calibration's factors multiply what the first release charged, so that a
// stored one keeps its meaning when a function gains a model.
void ChargeAsFirstRelease(SiteCosts& site) {
  if (!site.first_cost) return;
  site.fixed = *site.first_cost;
  if (site.before == nullptr && site.after == nullptr) return;
  // Its cost follows its arguments, so one figure for all is only an average.
  site.before = site.after = nullptr;
  site.row = -1;
  site.is_counted = true;
}

template <typename T>
T OrFail(ProcessHost& host, StatusOr<T> result) {
  if (!result.ok()) host.Fail(result.status().message());
  return *std::move(result);
}

library::CostTable LoadTable(Simulation& simulation) {
  const Options& options = simulation.options();
  if (!options.terms_path.empty()) return {};
  const std::optional<std::string>& path = options.target.library.costs;
  return OrFail(
      simulation,
      path
          ? library::CostTable::Parse(
                OrFail(simulation, ReadTextFile(*path, kMostTableBytes)), *path)
          : library::CostTable::Parse(
                library::CostTable::BuiltIn(options.target.cpu.isa), ""));
}

// From a hook, in the midst of the program's code.
void RefuseHeap() {
  Worker& worker = Worker::Current();
  worker.set_in_program(false);
  worker.thread->simulation().Fail(
      "the heap of this C library is not one that rtshim knows; run on Debian "
      "12 "
      "or 13, or upgrade rtshim");
}

// The segments, or the call sites, of one function.
template <typename Row>
std::span<Row> RowsOf(const abi::Module& module, size_t function,
                      std::span<Row> rows, uint32_t abi::Function::* first) {
  const size_t end = function + 1 < module.function_count
                         ? module.functions[function + 1].*first
                         : rows.size();
  return rows.first(end).subspan(module.functions[function].*first);
}

bool Fits(const Calibration::Module& costs, const abi::Module& module) {
  if (costs.fingerprint != module.fingerprint ||
      costs.functions.size() != module.function_count)
    return false;
  for (size_t i = 0; i < costs.functions.size(); ++i) {
    const Calibration::Function& function = costs.functions[i];
    const size_t segments =
        RowsOf(module, i, std::span(module.segments, module.segment_count),
               &abi::Function::first_segment)
            .size();
    const size_t calls =
        RowsOf(module, i, std::span(module.call_sites, module.call_site_count),
               &abi::Function::first_call_site)
            .size();
    if (function.symbol != module.functions[i].name ||
        function.instructions.size() != segments ||
        function.cycles.size() != segments || function.calls.size() != calls) {
      return false;
    }
  }
  return true;
}

}  // namespace

void ProgramCosts::Refuse(const std::string& why) {
  simulation_.Fail(absl::StrCat(simulation_.options().calibration_path,
                                " is for another build (",
                                calibration_->program, "): ", why,
                                "; run 'rtshim calibrate' on this one"));
}

ProgramCosts::ProgramCosts(Simulation& simulation, const AnnotatedCode& code,
                           bool rebuilt)
    : simulation_(simulation),
      code_(code),
      table_(LoadTable(simulation)),
      histories_(static_cast<library::History*>(
          host::MapMemory(kHistories * sizeof(library::History)))) {
  const Options& options = simulation.options();
  if (!options.terms_path.empty()) terms_.resize(library::CostTable::kMostRows);
  if (simulation.is_owner() &&
      !(options.profile_path + options.tally_path).empty()) {
    if (!rebuilt) {
      simulation.Fail(
          "a profile needs a program that rtshim-cc built; rebuild it with "
          "CC=rtshim-cc");
    }
    counters_.emplace(simulation,
                      /*atomic=*/options.target.sim.host_threads != 1);
  }
  if (options.calibration_path.empty()) return;
  calibration_ = OrFail(simulation, LoadCalibration(options.calibration_path));
  if (simulation.is_owner() && !rebuilt) {
    Refuse("this program was not built by rtshim-cc");
  }
}

SiteCosts ProgramCosts::CostsOf(const std::string& callee) {
  SiteCosts site = {.is_counted = counters_.has_value(), .name = callee};
  if (callee.starts_with("__rtshim_"))
    site.callee = SiteCosts::Callee::kAnnotated;
  const bool is_for_os = IsForOs(callee);
  auto function =
      terms_.empty() ? table_.Find(callee) : table_.FindOrAdd(callee);
  const auto default_cost =
      static_cast<float>(simulation_.target().library.default_instructions);
  // Like most wrappers, it only passes its arguments to the kernel.
  const auto wrapper = table_.Find("lseek");
  if (!function || function->is_row_added) {
    site.first_cost = wrapper && IsNamedLikeSystemCall(callee)
                          ? table_.rows()[wrapper->row][0]
                          : default_cost;
  } else if (function->is_model_added) {
    site.first_cost = table_.rows()[function->row][0];
  }
  if (!function && is_for_os) function = wrapper;
  if (function) {
    site.before = function->before;
    site.after = function->after;
    site.row = function->row;
    site.fixed = table_.rows()[site.row][0];
  } else {
    site.fixed = default_cost;
    site.is_counted = true;
  }
  const bool has_os_cost =
      is_for_os && !simulation_.kernel().costs().system_call.is_zero();
  site.cycles_per_instruction =
      has_os_cost ? 0 : static_cast<float>(code_.library_cpi());
  if (!simulation_.options().tally_path.empty()) ChargeAsFirstRelease(site);
  return site;
}

void ProgramCosts::Calibrate(Module& module, RunningStretch& running) {
  const abi::Module& code = *module.code;
  // Two files can compile to the same code.
  const Calibration::Module* found = nullptr;
  for (const Calibration::Module& other : calibration_->modules) {
    if (Fits(other, code) && (found == nullptr || other.source == code.source))
      found = &other;
  }
  if (found == nullptr) {
    if (!simulation_.is_owner()) return;
    Refuse(absl::StrCat("it does not have this code of ", code.source));
  }
  module.calibrated.assign(code.segments, code.segments + code.segment_count);
  auto segment = module.calibrated.begin();
  auto site = module.sites.begin();
  for (const Calibration::Function& function : found->functions) {
    for (size_t i = 0; i < function.instructions.size(); ++i, ++segment) {
      segment->instructions = function.instructions[i];
      segment->cycles = function.cycles[i];
    }
    for (const float factor : function.calls) {
      if (factor != 1) ChargeAsFirstRelease(*site);
      site++->factor = factor;
    }
  }
  code_.SetPrices(code, module.calibrated);
  if (modules_.size() == 1) {
    const double instructions = calibration_->startup;
    running.AddWork(
        static_cast<int64_t>(instructions * abi::kParts),
        static_cast<int64_t>(instructions * code_.library_cpi() * abi::kParts));
  }
}

void ProgramCosts::Register(const abi::Module& code, RunningStretch& running) {
  if (modules_.empty()) library::FindHeap(RefuseHeap);
  for (Module& unloaded : modules_) {
    if (unloaded.code == &code) unloaded.code = nullptr;
  }
  for (const absl::string_view symbol :
       absl::StrSplit(code.exports, '\n', absl::SkipEmpty())) {
    exports_.emplace(symbol);
  }
  Module& module = modules_.emplace_back(&code);
  module.sites.reserve(code.call_site_count);
  for (abi::CallSite& site : std::span(code.call_sites, code.call_site_count)) {
    site.state = &module.sites.emplace_back(CostsOf(site.callee));
  }
  if (calibration_) Calibrate(module, running);
  if (counters_) module.charge_counts = counters_->Install(code);
}

std::vector<CodeFigures::UnmodelledCall> ProgramCosts::UnmodelledCalls() const {
  using UnmodelledCall = CodeFigures::UnmodelledCall;
  std::map<std::string, int64_t> counts;
  for (const Module& module : modules_) {
    for (const SiteCosts& site : module.sites) {
      if (site.row < 0 && site.calls > 0) counts[site.name] += site.calls;
    }
  }
  std::vector<UnmodelledCall> calls;
  calls.reserve(counts.size());
  for (const auto& [name, count] : counts) calls.push_back({name, count});
  std::ranges::sort(calls, {}, [](const UnmodelledCall& call) {
    return std::pair(-call.count, std::string_view(call.function));
  });
  return calls;
}

Tally ProgramCosts::TakeTally() const {
  Tally tally;
  const bool is_one_cycle_each =
      simulation_.target().cpu.timing == CpuTiming::kCpi1;
  for (const Module& module : modules_) {
    if (!counters_ || !IsLoaded(module.code)) continue;
    const abi::Module& code = *module.code;
    Tally::Module& out =
        tally.modules.emplace_back(code.source, code.fingerprint);
    for (const abi::Place& place : std::span(code.places, code.place_count)) {
      out.places.push_back({code.strings + place.function,
                            code.strings + place.file, place.line,
                            place.inlined_at});
    }
    const std::span segments(
        module.calibrated.empty() ? code.segments : module.calibrated.data(),
        code.segment_count);
    const std::vector<int64_t> counts =
        SegmentCounts(code, module.charge_counts);
    for (size_t i = 0; i < code.function_count; ++i) {
      std::vector<Tally::Item>& items =
          out.functions.emplace_back(code.functions[i].name).items;
      for (const abi::Segment& segment :
           RowsOf(code, i, segments, &abi::Function::first_segment)) {
        items.push_back(
            {segment.place, counts[&segment - segments.data()],
             segment.instructions,
             is_one_cycle_each ? segment.instructions : segment.cycles,
             segment.spins != 0});
      }
      for (const SiteCosts& site : RowsOf(code, i, std::span(module.sites),
                                          &abi::Function::first_call_site)) {
        const double mean =
            static_cast<double>(site.instruction_parts) / abi::kParts /
            static_cast<double>(std::max<int64_t>(site.calls, 1));
        items.push_back({code.call_sites[&site - module.sites.data()].place,
                         site.calls, mean, mean * site.cycles_per_instruction,
                         site.name.starts_with("pthread_spin_"), site.name});
      }
    }
  }
  return tally;
}

}  // namespace rtshim
