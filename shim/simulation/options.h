// What the environment says about this run.

#ifndef RTSHIM_SHIM_SIMULATION_OPTIONS_H_
#define RTSHIM_SHIM_SIMULATION_OPTIONS_H_

#include <string>

#include "base/status.h"
#include "base/time.h"
#include "osmodel/jobs/judgement.h"
#include "target/target.h"

namespace rtshim {

struct Options {
  Target target;
  Duration until = Duration::Infinite();
  std::string report_path;
  std::string trace_path;
  std::string html_path;
  std::string calibration_path;
  std::string profile_path;
  std::string junit_path;
  std::string job_trace_path;
  std::string tally_path;  // For rtshim calibrate.
  std::string terms_path;  // For tools/library_fit.
  bool quiet = false;
  bool fail_on_miss = false;
  bool check = false;
  Demands demands;
  bool lists_tests = false;  // See ListsTests().
  bool is_owner = true;      // See Simulation::is_owner().
};

// Whether the arguments ask a test framework only for the names of its tests.
bool ListsTests(const char* const* arguments);

// `built_for` is the target that a rebuilt program carries, or null.
StatusOr<Options> OptionsFromEnvironment(const char* built_for);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_OPTIONS_H_
