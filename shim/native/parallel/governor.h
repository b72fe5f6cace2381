// Decides for sim.host_threads = "auto" whether several host threads pay.
//
// It measures how much the program gets done in a short while on one host
// thread, and then on several, and keeps the faster way for a longer while.
// Each time that one thread wins again, the next trial is put off further.

#ifndef RTSHIM_SHIM_NATIVE_PARALLEL_GOVERNOR_H_
#define RTSHIM_SHIM_NATIVE_PARALLEL_GOVERNOR_H_

#include <cstdint>

namespace rtshim {

class Governor {
 public:
  // `work` is all that has been done so far, in any unit.
  bool AllowsParallel(int64_t now_ns, int64_t work);

 private:
  enum class Phase : uint8_t { kStart, kSerial, kParallel };

  void Begin(Phase phase, int64_t length_ns, int64_t now_ns, int64_t work);

  Phase phase_ = Phase::kStart;
  int64_t begin_ns_ = 0;
  int64_t end_ns_ = 0;
  int64_t begin_work_ = 0;
  double serial_rate_ = 0;
  int wins_ = 0;  // In a row, like the losses.
  int losses_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_PARALLEL_GOVERNOR_H_
