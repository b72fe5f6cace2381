// A run's verdict in words, for the summary, the report and the JUnit file.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_VERDICT_TEXT_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_VERDICT_TEXT_H_

#include <string>

#include "osmodel/jobs/judgement.h"

namespace rtshim {

// "20.0% (1 ms)".
std::string MarginText(const Margin& margin);
// "met; the least margin is 20.0% (1 ms), in thread 'control'".
std::string VerdictText(const Judgement& judgement, const Demands& demands);
// Its first few causes.
std::string CausesText(const Finding& finding);
// The summary's lines for what stands in the way of "met", or was waived.
std::string DoubtLines(const Judgement& judgement);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_VERDICT_TEXT_H_
