// How fast a backplane runs for a given period of null messages, after Yun, Kim
// and Ha (2012), equations 4 to 11.
//
// Members run side by side, so the slowest sets the pace, with the cost of its
// null messages. Each synchronous exchange then holds the others up until the
// member's next message, which is at most an update period away. So a short
// period costs messages, and a long one costs parallelism. An exact processor
// checks for interrupts at every update.
//
// The paper's sum can exceed what running the members one after the other would
// take, so that is taken as a bound.

#ifndef RTSHIM_HAL_COSIM_COST_MODEL_H_
#define RTSHIM_HAL_COSIM_COST_MODEL_H_

#include <span>

#include "base/time.h"

namespace rtshim {

// What one member has measured of itself. Times are nanoseconds.
struct Pace {
  bool is_model = false;  // A SystemC process, which only answers.
  double simulate = 0;    // Host time for a unit of virtual time.
  double send = 0;        // Host time for a message.
  double wake = 0;  // Host time lost to wake-ups, for each exchange or update.
  double exchanges = 0;  // Synchronous ones in a unit of virtual time, apart
                         // from periodic checks.
};

// Virtual time per host time. `interrupt_check` is zero for exact interrupts.
double PredictSpeed(std::span<const Pace> members, Duration update_period,
                    Duration interrupt_check);

// The period from 1 us to 8 ms with the highest predicted speed.
Duration BestUpdatePeriod(std::span<const Pace> members,
                          Duration interrupt_check);

}  // namespace rtshim

#endif  // RTSHIM_HAL_COSIM_COST_MODEL_H_
