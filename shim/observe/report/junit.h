// The file of --junit: a test case for each thread and chain that had a
// deadline, and one for the run's doubts.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_JUNIT_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_JUNIT_H_

#include <string>

#include "base/time.h"
#include "osmodel/jobs/judgement.h"

namespace rtshim {

std::string JunitXml(const std::string& program, const Judgement& judgement,
                     const Demands& demands, Duration wall_time);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_JUNIT_H_
