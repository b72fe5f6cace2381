#include "base/host/probe.h"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <csignal>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

namespace rtshim::host {
namespace {

constexpr size_t kPage = 4096;

// A writable page, a read-only one and one without access.
class ProbeTest : public testing::Test {
 protected:
  ProbeTest() {
    mprotect(pages_ + kPage, kPage, PROT_READ);
    mprotect(pages_ + 2 * kPage, kPage, PROT_NONE);
    struct sigaction action = {};
    action.sa_flags = SA_SIGINFO;
    action.sa_sigaction = [](int, siginfo_t*, void* fault) {
      if (!RecoverFromProbe(*static_cast<ucontext_t*>(fault))) std::abort();
    };
    sigaction(SIGSEGV, &action, &before_);
  }
  ~ProbeTest() override {
    sigaction(SIGSEGV, &before_, nullptr);
    munmap(pages_, 3 * kPage);
  }

  char* const pages_ =
      static_cast<char*>(mmap(nullptr, 3 * kPage, PROT_READ | PROT_WRITE,
                              MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  struct sigaction before_ = {};
};

TEST_F(ProbeTest, EveryPageOfARangeMustAllowTheAccess) {
  EXPECT_TRUE(CanRead(pages_ + 1, 2 * kPage - 1));
  EXPECT_FALSE(CanRead(pages_ + 1, 2 * kPage));
  EXPECT_TRUE(CanWrite(pages_ + kPage - 1, 1));
  EXPECT_FALSE(CanWrite(pages_ + kPage - 1, 2));
}

TEST_F(ProbeTest, AnEmptyRangeIsGoodAndOneThatWrapsIsBad) {
  EXPECT_TRUE(CanRead(nullptr, 0));
  EXPECT_FALSE(CanRead(nullptr, 1));
  EXPECT_FALSE(CanRead(pages_, SIZE_MAX));
}

TEST_F(ProbeTest, AWriteProbeChangesNothing) {
  pages_[0] = 'x';
  EXPECT_TRUE(CanWrite(pages_, 1));
  EXPECT_EQ(pages_[0], 'x');
}

TEST_F(ProbeTest, AnotherFaultIsLeftAlone) {
  ucontext_t fault{};
  fault.uc_mcontext.gregs[REG_RIP] = 64;
  EXPECT_FALSE(RecoverFromProbe(fault));
  EXPECT_EQ(fault.uc_mcontext.gregs[REG_RIP], 64);
}

}  // namespace
}  // namespace rtshim::host
