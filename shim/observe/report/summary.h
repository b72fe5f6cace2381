// The summary that a person reads when a run ends.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_SUMMARY_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_SUMMARY_H_

#include <string>

#include "shim/observe/report/figures.h"

namespace rtshim {

std::string Summary(const Figures& figures);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_SUMMARY_H_
