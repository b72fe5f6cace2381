// The summary's tables of interrupts, devices and resources.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_HARDWARE_SUMMARY_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_HARDWARE_SUMMARY_H_

#include <string>

namespace rtshim {

// Empty for a target without such hardware.
std::string HardwareSummary();

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_HARDWARE_SUMMARY_H_
