
#include "shim/simulation/host_waits.h"

#include <sys/wait.h>

#include <algorithm>
#include <ctime>
#include <utility>

#include "base/host/call.h"
#include "base/host/clock.h"
#include "base/host/process.h"

namespace rtshim {
namespace {

// How often a wait without a file is tried while the host sleeps.
constexpr Duration kProbePeriod = Duration::Micros(500);

bool IsOpen(const HostWait& wait) {
  return wait.thread->state == TaskState::kBlocked;
}

}  // namespace

WakeReason HostWaits::Suspend(Caller& self, HostWait wait) {
  wait.thread = &self.thread();
  // In the order in which they are to be served.
  waits_.insert(std::ranges::upper_bound(waits_, WaitingRank(self.thread()), {},
                                         [](const HostWait* other) {
                                           return WaitingRank(*other->thread);
                                         }),
                &wait);
  if (wait.partner == Partner::kOutside) {
    ++external_waits_;
    if (last_sign_of_life_ns_ == 0) NoteSignOfLife();
  }
  self.PayBeforeSwitch(self.costs().futex_wait);
  const WakeReason reason = self.Suspend(wait.wait);
  self.PayOnReturn(self.costs().futex_resume);
  if (wait.partner == Partner::kOutside) --external_waits_;
  std::erase(waits_, &wait);
  return reason;
}

const HostWait* HostWaits::WaitOf(const Task& task) const {
  const auto found = std::ranges::find_if(
      waits_, [&](const HostWait* wait) { return wait->thread == &task; });
  return found == waits_.end() ? nullptr : *found;
}

bool HostWaits::OutsideCouldEndWait() const {
  return std::ranges::any_of(waits_, [](const HostWait* wait) {
    return wait->partner != Partner::kThread;
  });
}

bool HostWaits::WakeReady(CoreId from, bool idle) {
  for (PolledFile* file : polled_files_) file->UpdateReadiness();
  polled_.clear();
  for (const HostWait* wait : waits_) {
    polled_.insert(polled_.end(), wait->files.begin(), wait->files.end());
  }
  if (!polled_.empty()) host::Call(SYS_poll, polled_.data(), polled_.size(), 0);

  std::vector<const pollfd*> claimed;
  const auto claim = [&](const HostWait& wait) {
    if (!wait.exclusive) return true;
    const pollfd& file = wait.files.front();
    if (std::ranges::any_of(claimed, [&](const pollfd* other) {
          return other->fd == file.fd && other->events == file.events;
        })) {
      return false;
    }
    claimed.push_back(&file);
    return true;
  };
  // One that was woken earlier and has yet to run keeps its claim.
  for (const HostWait* wait : waits_) {
    if (!IsOpen(*wait)) claim(*wait);
  }
  bool any = false;
  auto result = polled_.begin();
  for (const HostWait* wait : waits_) {
    const auto first = std::exchange(
        result, result + static_cast<ptrdiff_t>(wait->files.size()));
    if (!IsOpen(*wait)) continue;
    const bool ready = std::any_of(
        first, result, [](const pollfd& file) { return file.revents != 0; });
    const bool probed =
        wait->probe.has_value() && (idle || !wait->probe_sees_threads ||
                                    wait->partner == Partner::kOutside);
    if (ready ? claim(*wait) : probed && (*wait->probe)()) {
      kernel_.Wake(*wait->thread, WakeReason::kWoken, from);
      any = true;
    }
  }
  return any;
}

bool HostWaits::ForwardSignals() {
  const bool any = has_signals();
  while (has_signals()) {
    const Signal signal = mailbox_.Take();
    // These two are the host's answer to a write of the current thread.
    const bool own = signal.details.origin == process_.pid();
    const bool answer =
        own && (signal.number == SIGPIPE || signal.number == SIGXFSZ);
    Thread& current = executor_.current();
    if (process_.signals().Send(signal, answer ? &current : nullptr,
                                std::max(current.core, 0)) &&
        !own) {
      messages_.MarkUnrepeatable("a signal came from outside");
    }
  }
  return any;
}

void HostWaits::LookOutside() {
  attention_ = false;
  ForwardSignals();
  if (has_external_waits() && Recheck(0)) {
    NoteSignOfLife();
    messages_.MarkUnrepeatable(
        "input came from outside while threads were running");
  }
}

bool HostWaits::Sleep(Duration limit) {
  const int64_t start_ns = host::MonotonicNanos();
  executor_.Pause();
  bool woken = false;
  for (;;) {
    // Blocked until ppoll(), so that none slips in after the check.
    host::SetSignalMask(~SignalSet{0});
    const bool signalled = has_signals();
    Duration left = limit - Duration::Nanos(host::MonotonicNanos() - start_ns);
    const bool last = left <= Duration();
    polled_.clear();
    for (const HostWait* wait : waits_) {
      polled_.insert(polled_.end(), wait->files.begin(), wait->files.end());
      if (wait->probe.has_value()) left = std::min(left, kProbePeriod);
    }
    if (!signalled && !last) {
      timespec length{left.nanos() / 1'000'000'000,
                      left.nanos() % 1'000'000'000};
      const SignalSet none = 0;
      host::Call(SYS_ppoll, polled_.data(), polled_.size(), &length, &none,
                 sizeof(none));
    }
    host::SetSignalMask(0);
    attention_ = false;
    woken = WakeReady(0, /*idle=*/true);
    woken = ForwardSignals() || woken;
    if (woken || last) break;
  }
  executor_.Resume();
  meter_.ForgetHostTime();
  if (woken) NoteSignOfLife();
  return woken;
}

Duration HostWaits::HoldLeft() const {
  if (!has_external_waits()) return Duration();
  if (HasRelatives()) return Duration::Infinite();
  return std::max(
      hold_after_sign_of_life_ -
          Duration::Nanos(host::MonotonicNanos() - last_sign_of_life_ns_),
      Duration());
}

void HostWaits::NoteSignOfLife() {
  last_sign_of_life_ns_ = host::MonotonicNanos();
}

void HostWaits::NoteChild() {
  had_children_ = true;
  for (HostWait* wait : waits_) wait->partner = Partner::kOutside;
  external_waits_ = static_cast<int>(waits_.size());
  forked_at_ = kernel_.now();
  NoteSignOfLife();
}

void HostWaits::BecomeChild() {
  waits_.clear();
  mailbox_.Clear();
  external_waits_ = 0;
  had_children_ = false;
  forked_off_ = true;
  forked_at_ = kernel_.now();
}

// A child that has ended counts until it is waited for.
bool HostWaits::HasLiveChildren() const {
  siginfo_t info{};
  return had_children_ && host::Call(SYS_waitid, P_ALL, 0, &info,
                                     WEXITED | WNOHANG | WNOWAIT, nullptr) == 0;
}

}  // namespace rtshim
