// `rtshim calibrate`: fits a rebuilt program's costs to the user's own binary.

#ifndef RTSHIM_ANNOTATE_CALIBRATE_CALIBRATE_H_
#define RTSHIM_ANNOTATE_CALIBRATE_CALIBRATE_H_

#include <string>

#include "annotate/calibrate/request.h"
#include "base/status.h"

namespace rtshim::annotate {

// Gives the text of the calibration. The binary's output goes to standard
// output, and the progress and a summary to standard error.
StatusOr<std::string> Calibrate(const CalibrationRequest& request);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_CALIBRATE_CALIBRATE_H_
