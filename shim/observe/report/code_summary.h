// The parts of the summary about the program's code.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_CODE_SUMMARY_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_CODE_SUMMARY_H_

#include <string>

#include "shim/observe/profile.h"
#include "shim/simulation/executor.h"
#include "target/target.h"

namespace rtshim {

// A line each for the calibration and for calls without a model, if any.
std::string CostsSummary(const CodeFigures& code,
                         const LibrarySettings& library);

// Tables of the most costly functions and lines.
std::string ProfileSummary(const Profile& profile);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_CODE_SUMMARY_H_
