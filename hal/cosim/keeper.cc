// Starts a SystemC model, and records how it ends.

#include <sys/wait.h>
#include <unistd.h>

#include <cstring>
#include <string_view>

#include "base/host/call.h"
#include "base/host/hidden_child.h"
#include "hal/cosim/segment.h"

namespace rtshim {
namespace {

// How often a model that has outlived the processors is spared.
constexpr int kRoundsOfGrace = 50;

std::vector<std::string> Environment(int seat) {
  std::vector<std::string> environment = {
      std::string(kBackplaneVariable) + "=" +
          std::to_string(host::HiddenChild::kDescriptor) + ":" +
          std::to_string(seat),
      "SYSTEMC_DISABLE_COPYRIGHT_MESSAGE=1"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (!text.starts_with("LD_PRELOAD=") && !text.starts_with("RTSHIM_")) {
      environment.emplace_back(text);
    }
  }
  return environment;
}

std::string Describe(int status, bool joined) {
  if (WIFSIGNALED(status)) {
    const char* name = sigabbrev_np(WTERMSIG(status));
    return "was killed by " +
           (name != nullptr ? std::string("SIG") + name : "a signal");
  }
  return "exited with status " + std::to_string(WEXITSTATUS(status)) +
         (joined ? ""
                 : " before it joined; its sc_main must call the "
                   "bridge's Run()");
}

}  // namespace

void StartModel(Segment& segment, int seat, int file,
                const std::string& command) {
  Seat& place = segment.seats[seat];
  const auto has_joined = [&] { return place.state != Seat::State::kEmpty; };
  int grace = kRoundsOfGrace;
  const host::HiddenChild model{
      .command = command,
      .environment = Environment(seat),
      .descriptor = file,
      .should_be_killed =
          [&] {
            segment.NoticeDeaths();
            return segment.ProcessorsAreGone() &&
                   (!has_joined() || --grace < 0);
          },
      .on_not_started =
          [&](int64_t error) {
            segment.Fail(place, "could not be started: " + command + ": " +
                                    host::ErrorText(error));
          },
      .on_end =
          [&](int status) {
            segment.Fail(place, Describe(status, has_joined()));
            place.ended = true;
          }};
  if (!host::Start(model)) {
    segment.Fail(place, "could not be started: too many processes");
  }
}

}  // namespace rtshim
