#include "base/host/hidden_child.h"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <new>
#include <string>

#include "base/host/memory.h"
#include "base/host/process.h"

namespace rtshim::host {
namespace {

struct Findings {
  std::atomic<uint32_t> ended;
  int64_t error;
  int status;
};

const Findings& RunToItsEnd(const std::string& command) {
  Findings& findings = *new (MapSharedMemory(sizeof(Findings))) Findings{};
  EXPECT_TRUE(
      Start({.command = command,
             .environment = {},
             .descriptor = STDERR_FILENO,
             .should_be_killed = [] { return false; },
             .on_not_started = [&](int64_t error) { findings.error = error; },
             .on_end =
                 [&](int status) {
                   findings.status = status;
                   findings.ended = 1;
                   WakeOne(findings.ended);
                 }}));
  while (findings.ended == 0) SleepWhile(findings.ended, 0, 1'000'000'000);
  return findings;
}

TEST(HiddenChildTest, TellsHowItEndedAndIsNoChildToWaitFor) {
  EXPECT_EQ(WEXITSTATUS(RunToItsEnd("/bin/false").status), 1);
  EXPECT_EQ(wait(nullptr), -1);
  EXPECT_EQ(errno, ECHILD);
}

TEST(HiddenChildTest, TellsWhyItDidNotStart) {
  EXPECT_EQ(RunToItsEnd("/no/such/command").error, ENOENT);
}

}  // namespace
}  // namespace rtshim::host
