// A progress bar on standard error, if that is a terminal.

#ifndef RTSHIM_CLI_SWEEP_PROGRESS_H_
#define RTSHIM_CLI_SWEEP_PROGRESS_H_

#include <absl/strings/str_format.h>
#include <unistd.h>

#include <chrono>
#include <cstddef>
#include <string>

namespace rtshim::sweep {

class Progress {
 public:
  Progress(size_t total, size_t left) : total_(total), first_left_(left) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (shown_at_ != Clock::time_point()) absl::FPrintF(stderr, "\r\033[K");
  }

  bool is_shown() const { return terminal_; }

  void Show(size_t left) {
    const Clock::time_point now = Clock::now();
    if (!terminal_ || now - shown_at_ < std::chrono::milliseconds(100)) return;
    shown_at_ = now;
    const size_t done = total_ - left;
    absl::FPrintF(stderr, "\r[%-*s] %d of %d runs", kWidth,
                  std::string(kWidth * done / total_, '#'), done, total_);
    if (left < first_left_) {
      const auto seconds = (now - start_) / (first_left_ - left) * left /
                           std::chrono::seconds(1);
      absl::FPrintF(stderr, ", %d:%02d left", seconds / 60, seconds % 60);
    }
    absl::FPrintF(stderr, "\033[K");
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr int kWidth = 30;

  const size_t total_;
  const size_t first_left_;
  const bool terminal_ = isatty(STDERR_FILENO) != 0;
  const Clock::time_point start_ = Clock::now();
  Clock::time_point shown_at_;
};

}  // namespace rtshim::sweep

#endif  // RTSHIM_CLI_SWEEP_PROGRESS_H_
