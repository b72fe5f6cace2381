// The summary's tables of interrupts, devices and resources.

#ifndef RTSHIM_SHIM_OBSERVE_REPORT_HARDWARE_SUMMARY_H_
#define RTSHIM_SHIM_OBSERVE_REPORT_HARDWARE_SUMMARY_H_

#include <string>

#include "shim/simulation/platform.h"

namespace rtshim {

// Empty for a target without such hardware.
std::string HardwareSummary(Platform* platform);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_REPORT_HARDWARE_SUMMARY_H_
