// What passes between an executor and the simulation each time that a thread
// runs the program's code: a budget on the way out, and on the way back in the
// stretch of code that has run.
//
// Prices are in the unit of annotate/abi/price.h.

#ifndef RTSHIM_SHIM_SIMULATION_STRETCH_H_
#define RTSHIM_SHIM_SIMULATION_STRETCH_H_

#include <cstdint>

#include "annotate/abi/memory_abi.h"
#include "base/time.h"

namespace rtshim {

struct Budget {
  // The thread must come back once it has spent this price.
  int64_t price = 0;
  // While more than this is left, nothing else is due, so the thread need not
  // come back at an ordering point.
  int64_t order_limit = 0;
  // Where its memory accesses go, if it has any.
  abi::Record* records = nullptr;
  uint64_t number = 0;  // Of the stretch, in order of beginning.
};

// Code whose delay is only a guess. Each is null, or else the name of one such
// function, which lasts as long as the run.
struct GuessedCode {
  const char* default_cost = nullptr;  // A library's, without a model.
  const char* average_cost = nullptr;  // The same, at a calibration's mean.
  const char* estimated = nullptr;     // It has no target form.
  const char* target_only = nullptr;   // The target runs other code, as NEON.
};

struct Stretch {
  // Why it has stopped.
  enum class Stop : uint8_t {
    kCall,           // Into the OS model.
    kOrderingPoint,  // An access that others may see, or the end of the budget.
    kSpin,           // The same, but it has changed no memory.
  };

  Stop stop = Stop::kCall;
  // At an ordering point, what is left of the budget. The next stretch goes on
  // with that if nothing else has happened, so that stretches end in the same
  // places however many such points there are.
  int64_t unspent = 0;

  // The work that it has done. A correction can make it negative.
  int64_t subcycles = 0;
  int64_t instruction_parts = 0;
  int64_t estimated_subcycles = 0;  // The part without a true target form.
  int64_t library_subcycles = 0;    // The part that models of libraries gave.
  const GuessedCode* guessed = nullptr;  // If any; until the next stretch ends.
  // For code that counts no work: when it began to run.
  int64_t host_start_ns = 0;
  Duration declared{};  // Through rtshim.h.
  Duration extra{};     // A further delay, which its source has accounted for.
  Duration prepaid{};   // What the thread was charged while the stretch ran.

  // Its memory events: the end of the records, and the time they count from.
  const abi::Record* records_end = nullptr;
  uint32_t first_subcycle = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_STRETCH_H_
