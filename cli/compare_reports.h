// What `rtshim compare` prints for two reports.

#ifndef RTSHIM_CLI_COMPARE_REPORTS_H_
#define RTSHIM_CLI_COMPARE_REPORTS_H_

#include <string>

#include "cli/report.h"
#include "cli/report_changes.h"

namespace rtshim {

std::string ChangesAsText(const Report& before, const Report& after,
                          const ReportChanges& changes);
std::string ChangesAsJson(const Report& before, const Report& after,
                          const ReportChanges& changes);

}  // namespace rtshim

#endif  // RTSHIM_CLI_COMPARE_REPORTS_H_
