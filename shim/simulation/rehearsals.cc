#include "shim/simulation/rehearsals.h"

#include <sched.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <cerrno>
#include <cstdint>
#include <cstring>
#include <new>
#include <optional>

#include "annotate/abi/price.h"
#include "base/host/call.h"
#include "base/host/probe.h"
#include "base/host/process.h"
#include "base/pages.h"
#include "shim/simulation/simulation.h"

namespace rtshim {
namespace {

// Each takes about a millisecond.
constexpr int kMostRehearsals = 4096;
constexpr int kMostInVain = 4;
constexpr int kMostStretches = 32;
constexpr int64_t kMostCycles = 200'000;

constexpr size_t kLargestCopy = 16 << 20;

// A write to what is too large to copy ends the rehearsal.
void Unshare(char* begin, size_t size) {
  const int64_t copy =
      size <= kLargestCopy && host::CanRead(begin, size)
          ? host::Call(SYS_mmap, 0, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
          : -1;
  if (copy >= 0) std::memcpy(host::FromRegister<void*>(copy), begin, size);
  if (copy < 0 || host::Call(SYS_mremap, copy, size, size,
                             MREMAP_MAYMOVE | MREMAP_FIXED, begin) < 0) {
    host::Call(SYS_mprotect, begin, size, PROT_READ);
  }
}

}  // namespace

void Rehearsals::Isolate() {
  Executor& executor = simulation_.executor();
  host::Call(SYS_close_range, 0, ~0U, 0);
  for (const SharedMapping& mapping :
       simulation_.process().shared_mappings().all()) {
    Unshare(executor.memory().At(mapping.begin), mapping.end - mapping.begin);
  }
  // Code without annotation may never come back.
  constexpr rlimit kOneSecond = {1, 1};
  host::Call(SYS_setrlimit, RLIMIT_CPU, &kOneSecond);
  host::Call(SYS_prctl, PR_SET_DUMPABLE, 0);
  executor.BecomeChild(0);
  simulation_.BecomeChild(executor.current());
}

std::optional<Rehearsal> Rehearsals::Begin() {
  Executor& executor = simulation_.executor();
  const PlaceId place = executor.CallPlace();
  if (goes_on_[place] >= kMostInVain)
    return Rehearsal{Rehearsal::Outcome::kGoesOn};
  // Only the first process has a verdict.
  if (!simulation_.is_owner() || ++count_ > kMostRehearsals) return Rehearsal();
  const int64_t page = host::Call(SYS_mmap, 0, kPage, PROT_READ | PROT_WRITE,
                                  MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (page < 0) return Rehearsal();
  auto* const outcome = new (host::FromRegister<void*>(page)) Rehearsal();
  executor.Pause();
  const int64_t copy = host::Call(SYS_clone, CLONE_UNTRACED, 0, 0, 0, 0);
  if (copy == 0) {
    outcome_ = outcome;
    Isolate();
    return std::nullopt;
  }
  while (copy > 0 &&
         host::Call(SYS_wait4, copy, nullptr, __WALL, nullptr) == -EINTR) {
  }
  const Rehearsal found = *outcome;
  host::Call(SYS_munmap, page, kPage);
  executor.Resume();
  simulation_.meter().ForgetHostTime();
  goes_on_[place] = found.outcome == Rehearsal::Outcome::kGoesOn
                        ? goes_on_[place] + 1
                        : -kMostRehearsals;
  return found;
}

void Rehearsals::Count(const Stretch& stretch) {
  subcycles_ += stretch.subcycles;
  if (++stretches_ > kMostStretches || subcycles_ > kMostCycles * abi::kParts)
    End({Rehearsal::Outcome::kGoesOn});
}

void Rehearsals::End(const Rehearsal& outcome) {
  *outcome_ = outcome;
  host::Exit(0);
}

}  // namespace rtshim
