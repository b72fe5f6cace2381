// The summary's part on caches, the bus and energy.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_MEMORY_SUMMARY_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_MEMORY_SUMMARY_H_

#include <string>

#include "shim/observe/report/memory_figures.h"

namespace rtshim {

// For the head of the summary, and for its end. Either may be empty.
std::string MemoryLines(const MemoryFigures& figures);
std::string MemoryTables(const MemoryFigures& figures);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_MEMORY_SUMMARY_H_
