// The modules of the program that rtshim-cc has built, and the prices in them.

#ifndef RTSHIM_SHIM_NATIVE_ANNOTATED_CODE_H_
#define RTSHIM_SHIM_NATIVE_ANNOTATED_CODE_H_

#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "annotate/abi/abi.h"
#include "annotate/abi/memory_abi.h"
#include "shim/native/host_layout.h"
#include "shim/native/running_stretch.h"
#include "shim/simulation/simulation.h"
#include "target/target.h"

namespace rtshim {

class AnnotatedCode {
 public:
  AnnotatedCode(Simulation& simulation, char** arguments)
      : simulation_(simulation), layout_(arguments) {}

  // Ends the run, with the flag to rebuild with, if code that was built for the
  // target in `built_for` cannot be timed on this one.
  void Admit(const char* built_for, RunningStretch& running);
  void Register(const abi::Module& module, RunningStretch& running);
  // `segments` stand in for the module's own.
  void SetPrices(const abi::Module& module,
                 std::span<const abi::Segment> segments) const;

  bool Contains(const void* address) const {
    for (const auto& [begin, end] : ranges_) {
      if (address >= begin && address < end) return true;
    }
    return false;
  }
  // The cycles of an instruction in a library.
  double library_cpi() const {
    return times_pipeline() ? simulation_.target().cpu.library_cpi : 1;
  }
  // Those that have run.
  std::vector<std::string> EstimatedFunctions() const;

  HostLayout& layout() { return layout_; }
  // Where a further host thread writes the records that nothing reads.
  abi::Record* MakeSpareRecords() const;

 private:
  bool times_pipeline() const {
    return simulation_.target().cpu.timing == CpuTiming::kPipeline;
  }

  std::vector<std::pair<const void*, const void*>> ranges_;
  Simulation& simulation_;
  HostLayout layout_;
  std::string admitted_;
  bool records_ = false;  // Whether any of the code records its accesses.
  std::vector<const abi::Module*> modules_;
  std::set<std::string> guessed_names_;
};

// False once its library has been unloaded.
bool IsLoaded(const abi::Module* module);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_ANNOTATED_CODE_H_
