// What the code of a rebuilt program costs in this run, and what it has run.
//
// As each module registers, its segments get the costs of the calibration, if
// there is one, and its call sites are tied to the library's models.

#ifndef RTSHIM_SHIM_NATIVE_COSTS_PROGRAM_COSTS_H_
#define RTSHIM_SHIM_NATIVE_COSTS_PROGRAM_COSTS_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

#include "shim/native/annotated_code.h"
#include "shim/native/costs/counters.h"
#include "shim/native/library/cost_table.h"
#include "target/calibration/calibration.h"

namespace rtshim {

// What abi::CallSite::state points to.
struct SiteCosts {
  enum class Callee : uint8_t { kUnknown, kLibrary, kAnnotated };

  library::Model* before = nullptr;
  library::Model* after = nullptr;
  int row = -1;     // None: it has no model.
  float fixed = 0;  // Instructions of any call.
  float factor = 1;
  float cycles_per_instruction = 1;
  // Known at the first call, when every module that could define it is there.
  Callee callee = Callee::kUnknown;
  bool is_counted = false;
  int64_t calls = 0;
  int64_t instruction_parts = 0;
  std::string name{};
  // What the first release charged for any call, if that may have changed.
  std::optional<float> first_cost{};
};

class ProgramCosts {
 public:
  // Ends the run if a file that the options name is wrong.
  ProgramCosts(Simulation& simulation, const AnnotatedCode& code, bool rebuilt);

  void Register(const abi::Module& module, RunningStretch& running);

  bool Defines(const std::string& symbol) const {
    return exports_.contains(symbol);
  }
  const library::CostTable& table() const { return table_; }
  // The amounts of the models' terms; null unless a table is being fitted.
  library::Row* terms() { return terms_.empty() ? nullptr : terms_.data(); }
  library::History& HistoryOf(int thread) {
    return histories_[thread % kHistories];
  }
  const std::optional<Calibration>& calibration() const { return calibration_; }

  // The most frequent first.
  std::vector<CodeFigures::UnmodelledCall> UnmodelledCalls() const;
  // Empty unless the options ask for counts.
  Tally TakeTally() const;

 private:
  struct Module {
    const abi::Module* code;  // Null once another has taken its address.
    std::vector<abi::Segment> calibrated{};
    std::vector<SiteCosts> sites{};
    std::span<const int64_t> charge_counts{};
  };

  static constexpr unsigned kHistories = 1 << 15;

  SiteCosts CostsOf(const std::string& callee);
  void Calibrate(Module& module, RunningStretch& running);
  [[noreturn]] void Refuse(const std::string& why);

  Simulation& simulation_;
  const AnnotatedCode& code_;
  library::CostTable table_;
  library::History* histories_;  // Only those in use take memory.
  std::vector<library::Row> terms_;
  std::optional<Calibration> calibration_;
  std::optional<Counters> counters_;
  std::deque<Module> modules_;
  std::unordered_set<std::string> exports_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_COSTS_PROGRAM_COSTS_H_
