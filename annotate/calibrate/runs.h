// The two runs of a calibration. Both get the same arguments and input.

#ifndef RTSHIM_ANNOTATE_CALIBRATE_RUNS_H_
#define RTSHIM_ANNOTATE_CALIBRATE_RUNS_H_

#include <string>
#include <vector>

#include "annotate/binary/process.h"
#include "annotate/calibrate/request.h"
#include "annotate/calibrate/source_map.h"
#include "base/status.h"

namespace rtshim::annotate {

struct BinaryCounts {
  std::vector<BlockTable::Block> blocks;
  uint64_t startup = 0;
};

// Fails unless the QEMU for `elf` loads the plugin. A static one cannot.
Status CheckEmulator(const CalibrationRequest& request, const ElfFile& elf);

class Runs {
 public:
  explicit Runs(const CalibrationRequest& request) : request_(request) {}

  StatusOr<Tally> RunRebuilt();
  // After RunRebuilt(). `expected` instructions make 100% of the progress.
  StatusOr<BinaryCounts> RunBinary(const ElfFile& elf, const SourceMap& map,
                                   double expected);

  int status() const { return status_; }
  std::string output() const { return binary_output_.Read(); }
  bool outputs_differ() const { return output() != rebuilt_output_.Read(); }

 private:
  const CalibrationRequest& request_;
  MemoryFile input_;  // What came through a pipe.
  bool input_is_copied_ = false;
  int64_t input_offset_ = -1;
  MemoryFile rebuilt_output_;
  MemoryFile binary_output_;
  int status_ = 0;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_CALIBRATE_RUNS_H_
