// Every way in which a run ends, and the runtime's messages.
//
// However it ends, the summary is printed and the report is written.

#ifndef RTSHIM_SHIM_SIMULATION_ENDING_H_
#define RTSHIM_SHIM_SIMULATION_ENDING_H_

#include <signal.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace rtshim {

inline constexpr int kMissStatus = 122;
inline constexpr int kDeadlockStatus = 123;
inline constexpr int kErrorStatus = 125;

struct Ending {
  enum class Cause : uint8_t { kExit, kUntil, kSignal, kDeadlock, kError };

  Cause cause;
  int status = 0;  // For kSignal, the signal.
};

// Called once, on the service stack. False if the results could not be stored.
using Reporter = bool (*)(const Ending& ending);
void SetReporter(Reporter reporter);

// Keeps a way to standard error that the program cannot close.
void KeepStandardError();
// The descriptor of that, which the program must not be allowed to touch.
int MessageFile();
void Print(std::string_view text);
// Also goes into the report.
void WarnOnce(const std::string& message);

// Writes what the program has left in its stdio and iostream buffers.
void FlushProgramOutput();

[[noreturn]] void End(const Ending& ending);
[[noreturn]] void EndAtLimit();
[[noreturn]] void EndBySignal(int number);
[[noreturn]] void EndByFault(const siginfo_t& info, bool stack_overflow,
                             bool in_program);
// rtshim's own error: one line that names the cause and the remedy.
[[noreturn]] void Fail(std::string_view message);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_ENDING_H_
