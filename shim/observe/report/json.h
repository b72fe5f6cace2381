// The JSON report. docs/report.md describes its format.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_JSON_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_JSON_H_

#include <nlohmann/json.hpp>

#include "shim/observe/report/figures.h"

namespace rtshim {

nlohmann::ordered_json ReportJson(const Figures& figures);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_JSON_H_
