// The results of a run: a summary on standard error, and the JSON report.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_REPORT_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_REPORT_H_

#include <optional>
#include <string>
#include <vector>

#include "shim/observe/trace/recorder.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/simulation.h"

namespace rtshim {

class Reporter {
 public:
  // Has both written when the run ends. Ends it at once if one of the files
  // cannot be made.
  Reporter(Simulation& simulation, char** arguments);

 private:
  void Check(const char* what, const std::string& path);
  bool Store(const char* what, const std::string& path,
             const std::string& text);
  bool FinishHardware(const Ending& ending);
  bool Report(const Ending& ending);

  Simulation& simulation_;
  // A copy, since programs rearrange and overwrite their arguments.
  std::vector<std::string> command_;
  std::optional<trace::Recorder> recorder_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_REPORT_H_
