// The hooks of abi.h that price calls into libraries.

#include <absl/strings/str_cat.h>
#include <fcntl.h>

#include <atomic>
#include <cstdint>
#include <string>
#include <utility>

#include "base/host/call.h"
#include "base/host/output_file.h"
#include "shim/native/call.h"

namespace rtshim {
namespace {

[[gnu::cold]] void Identify(NativeExecutor& executor, abi::CallSite& call,
                            SiteCosts& site, const void* callee) {
  const bool is_annotated = site.callee == SiteCosts::Callee::kAnnotated ||
                            executor.code().Contains(callee) ||
                            executor.costs().Defines(site.name);
  site.callee = is_annotated ? SiteCosts::Callee::kAnnotated
                             : SiteCosts::Callee::kLibrary;
  call.active = is_annotated ? 0 : 1;
}

// A call costs its fixed part at the first of its hooks.
template <bool kIsAfter>
[[gnu::always_inline]] inline void Price(abi::CallSite& call,
                                         const void* callee,
                                         const void* stack_pointer) {
  Worker& worker = Worker::Current();
  if (call.state == nullptr || !worker.in_program()) return;
  SiteCosts& site = *static_cast<SiteCosts*>(call.state);
  if (site.callee != SiteCosts::Callee::kLibrary) [[unlikely]] {
    if (call.active != 0) Identify(*worker.executor, call, site, callee);
    if (call.active == 0) return;
  }
  ProgramCosts& costs = worker.executor->costs();
  const bool is_first = !kIsAfter || site.before == nullptr;
  library::Bill::Total total = {costs.table().rows(), costs.terms(),
                                is_first ? site.fixed : 0};
  if (total.amounts != nullptr && is_first && site.row >= 0) [[unlikely]]
    ++total.amounts[site.row][0];
  library::Model* model = kIsAfter ? site.after : site.before;
  if (model != nullptr && call.argument_count > 0) {
    // What the model itself calls is not the program's doing.
    const bool unwinds = model == library::Throw;
    if (unwinds) worker.RefreshTls();
    if (unwinds) worker.set_in_program(false);
    model({{worker.shared.arguments, call.argument_count},
           worker.shared.result,
           reinterpret_cast<uintptr_t>(stack_pointer),
           costs.HistoryOf(worker.thread->thread().id)},
          library::Bill(total, site.row));
    if (unwinds) worker.set_in_program(true);
  }
  const float parts = total.instructions * site.factor * abi::kParts;
  const auto subcycles =
      static_cast<int64_t>(parts * site.cycles_per_instruction);
  worker.AddWork(static_cast<int64_t>(parts), subcycles);
  worker.library_subcycles += subcycles;
  if (!site.is_counted) return;
  if (site.row < 0) {
    // A calibration leaves the factor at one for a call that it never saw.
    (site.factor == 1 ? worker.default_cost_call : worker.average_cost_call) =
        site.name.c_str();
  }
  std::atomic_ref(site.calls)
      .fetch_add(is_first ? 1 : 0, std::memory_order_relaxed);
  std::atomic_ref(site.instruction_parts)
      .fetch_add(static_cast<int64_t>(parts), std::memory_order_relaxed);
}

}  // namespace

extern "C" {

[[clang::preserve_most]] void __rtshim_before_call(abi::CallSite* site,
                                                   const void* callee) {
  Price<false>(*site, callee, __builtin_dwarf_cfa());
}

[[clang::preserve_most]] void __rtshim_after_call(abi::CallSite* site,
                                                  const void* callee) {
  Price<true>(*site, callee, __builtin_dwarf_cfa());
}

// For tools/library_fit. Writes a line with the thread's own instructions and
// the models' terms since the last.
void __rtshim_mark() {
  ProgramCosts& costs = Worker::Current().executor->costs();
  library::Row* terms = costs.terms();
  if (terms == nullptr) return;
  const Call call(nullptr);
  static int64_t last = 0;
  static const int file = static_cast<int>(
      host::Call(SYS_open, call.self.simulation().options().terms_path.c_str(),
                 O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  const int64_t instructions = call.self.thread().statistics.instructions;
  std::string line =
      absl::StrCat(instructions - std::exchange(last, instructions));
  for (const std::string& name : costs.table().names()) {
    for (int column = 0; column < library::kColumns; ++column) {
      const float amount = std::exchange((*terms)[column], 0);
      if (amount != 0)
        absl::StrAppend(&line, " ", name, " ", column, " ", amount);
    }
    ++terms;
  }
  host::WriteAll(file, line + "\n");
}

}  // extern "C"

}  // namespace rtshim
