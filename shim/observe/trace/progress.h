// How far a long run has come, on standard error if that is a terminal.
//
// The program prints there too. So the text stands at the right edge of the
// current line, and the cursor goes back to where it was.

#ifndef RTSHIM_SHIM_OBSERVE_TRACE_PROGRESS_H_
#define RTSHIM_SHIM_OBSERVE_TRACE_PROGRESS_H_

#include <absl/strings/str_format.h>
#include <sys/ioctl.h>

#include <array>
#include <cstdint>

#include "base/host/call.h"
#include "base/host/clock.h"
#include "base/host/output_file.h"
#include "base/time.h"

namespace rtshim::trace {

class Progress {
 public:
  explicit Progress(int file) : file_(file) {}

  // Safe in a signal handler.
  void Show(Time now, Time limit) {
    const int64_t host_ns = host::MonotonicNanos();
    if (host_ns < next_ns_) return;
    next_ns_ = host_ns + kPeriodNs;
    int foreground = 0;
    if (host::Call(SYS_ioctl, file_, TIOCGPGRP, &foreground) != 0 ||
        foreground != host::Call(SYS_getpgrp)) {
      return;
    }
    const int64_t millis = now.since_start() / Duration::Millis(1);
    std::array<char, 16> share{};
    if (!limit.is_never() && limit > Time()) {
      absl::SNPrintF(share.data(), share.size(), " (%d%%)",
                     static_cast<int>(100 * now.since_start().seconds() /
                                      limit.since_start().seconds()));
    }
    std::array<char, kWidth + 1> text{};
    absl::SNPrintF(text.data(), text.size(), "rtshim: at %d.%03d s%s",
                   millis / 1000, millis % 1000, share.data());
    Draw(text.data());
    shown_ = true;
  }

  void Clear() {
    if (shown_) Draw("");
    shown_ = false;
  }

 private:
  static constexpr int kWidth = 32;
  static constexpr int64_t kPeriodNs = 250'000'000;

  void Draw(const char* text) const {
    std::array<char, 2 * kWidth> line{};
    absl::SNPrintF(line.data(), line.size(), "\0337\033[999C\033[%dD%*s\0338",
                   kWidth, kWidth, text);
    host::WriteAll(file_, line.data());
  }

  const int file_;
  int64_t next_ns_ = host::MonotonicNanos() + 4 * kPeriodNs;
  bool shown_ = false;
};

}  // namespace rtshim::trace

#endif  // RTSHIM_SHIM_OBSERVE_TRACE_PROGRESS_H_
