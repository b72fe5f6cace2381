// The target's interrupts, from their sources to the controller.
//
// Each request keeps the instant at which its source raised it, from which all
// its latencies count. The lightweight controller is the same state machine
// with nothing to program: fixed priorities by position, one core for each
// interrupt, and no delays of its own.

#ifndef RTSHIM_HAL_INTERRUPTS_INTERRUPT_LINES_H_
#define RTSHIM_HAL_INTERRUPTS_INTERRUPT_LINES_H_

#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "hal/engine/arrivals.h"
#include "hal/engine/surroundings.h"
#include "hal/interrupts/gic.h"

namespace rtshim {

// Where an interrupt can get lost on its way to the program.
enum class Loss : uint8_t {
  kAtController,  // It was raised again while pending.
  kAtTask,        // Its interrupt task had a run waiting already.
  kAtSignal,      // Its signals filled their queue.
  kAtFile,        // The next one came before the program read the file.
  kUnheard,       // The program was not yet ready for its signal.
};

class InterruptLines {
 public:
  explicit InterruptLines(Surroundings& around);

  Gic& gic() { return gic_; }
  Probe& probe(InterruptId id) { return *lines_[id].probe; }

  // `poll` is called whenever a core may have something new to take.
  void OnChange(std::function<void()> poll) { poll_ = std::move(poll); }
  // To be called after changing the controller directly.
  void Changed() const { poll_(); }

  void Raise(InterruptId id);
  void Lower(InterruptId id);
  void SetEnabled(InterruptId id, bool enabled);

  // When the request that is pending was raised.
  Time RaisedAt(InterruptId id) const { return lines_[id].raised_at; }
  void CountLoss(InterruptId id, Loss loss, int64_t count = 1);

 private:
  struct Line {
    Probe* probe;
    int64_t* raised;
    int64_t* lost;
    std::vector<int64_t*> losses{};
    Time raised_at{};
  };

  void Distribute(InterruptId id, Time raised_at);

  Surroundings& around_;
  Gic gic_;
  std::vector<Line> lines_;
  std::deque<Arrivals> sources_;
  std::function<void()> poll_ = [] {};
};

// One end of a wire to the controller. It may be left unconnected.
class InterruptPin {
 public:
  InterruptPin(InterruptLines& lines, const HardwareSettings& settings,
               const std::string& name)
      : lines_(lines), id_(IndexOf(settings.interrupts, name)) {}

  bool connected() const { return id_ >= 0; }
  // An edge, or a level that stays until Lower().
  void Raise() const {
    if (connected()) lines_.Raise(id_);
  }
  void Lower() const {
    if (connected()) lines_.Lower(id_);
  }

 private:
  InterruptLines& lines_;
  const InterruptId id_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_INTERRUPTS_INTERRUPT_LINES_H_
