// Holds virtual time back for as long as another simulator may still send an
// event that is due earlier.

#ifndef RTSHIM_HAL_ENGINE_TIME_GATE_H_
#define RTSHIM_HAL_ENGINE_TIME_GATE_H_

#include "base/time.h"

namespace rtshim {

class TimeGate {
 public:
  virtual ~TimeGate() = default;

  // Time may pass up to here, inclusive.
  Time open_until() const { return open_until_; }

  // Nothing is left to do before `next`. Waits on the host until the gate is
  // open to there, or until it has scheduled an earlier event.
  virtual void Open(Time next) = 0;

 protected:
  Time open_until_ = Time::Never();
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_TIME_GATE_H_
