// Waiting for a child to end, for a request to stop, or for time to pass.

#ifndef RTSHIM_CLI_SWEEP_SIGNALS_H_
#define RTSHIM_CLI_SWEEP_SIGNALS_H_

#include <signal.h>

#include <chrono>
#include <initializer_list>

namespace rtshim::sweep {

// While it lives, SIGINT and SIGTERM end a Wait() rather than the process.
class Signals {
 public:
  // `others` stop it too, unless they are ignored.
  explicit Signals(std::initializer_list<int> others = {}) {
    sigemptyset(&awaited_);
    for (const int number : {SIGINT, SIGTERM, SIGCHLD}) {
      sigaddset(&awaited_, number);
    }
    for (const int number : others) {
      struct sigaction action = {};
      sigaction(number, nullptr, &action);
      if (action.sa_handler != SIG_IGN) sigaddset(&awaited_, number);
    }
    sigprocmask(SIG_BLOCK, &awaited_, &before_);
  }
  Signals(const Signals&) = delete;
  Signals& operator=(const Signals&) = delete;
  ~Signals() { Restore(); }

  // For a child, before it becomes another program.
  void Restore() const { sigprocmask(SIG_SETMASK, &before_, nullptr); }

  // Returns early if a child ends or a stop is requested.
  void Wait(std::chrono::milliseconds time) {
    const timespec limit = {time.count() / 1000, time.count() % 1000 * 1000000};
    const int number = sigtimedwait(&awaited_, nullptr, &limit);
    if (number > 0 && number != SIGCHLD) stop_ = number;
  }

  // Returns early only if a stop is requested.
  void Sleep(std::chrono::milliseconds time) {
    using Clock = std::chrono::steady_clock;
    const auto end = Clock::now() + time;
    while (stop_ == 0 && Clock::now() < end) {
      Wait(std::chrono::ceil<std::chrono::milliseconds>(end - Clock::now()));
    }
  }

  // The signal that asked to stop, or zero.
  int stop() const { return stop_; }

 private:
  sigset_t awaited_;
  sigset_t before_;
  int stop_ = 0;
};

}  // namespace rtshim::sweep

#endif  // RTSHIM_CLI_SWEEP_SIGNALS_H_
