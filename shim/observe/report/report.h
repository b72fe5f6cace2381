// The results of a run: a summary on standard error, and the JSON report.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_REPORT_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_REPORT_H_

namespace rtshim {

// Has both written when the run ends. Ends it at once if the report's file
// cannot be made.
void PrepareReport(char** arguments);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_REPORT_H_
