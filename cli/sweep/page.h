// The page of plots for a sweep. cli/page/sweep.js draws it.

#ifndef RTSHIM_CLI_SWEEP_PAGE_H_
#define RTSHIM_CLI_SWEEP_PAGE_H_

#include <string>
#include <vector>

#include "base/status.h"
#include "cli/sweep/plan.h"
#include "cli/sweep/table.h"

namespace rtshim::sweep {

Status WritePage(const std::string& path, const Plan& plan,
                 const std::vector<Row>& rows, Metric goal);

}  // namespace rtshim::sweep

#endif  // RTSHIM_CLI_SWEEP_PAGE_H_
