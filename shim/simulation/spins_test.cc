#include "shim/simulation/spins.h"

#include <gtest/gtest.h>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

TEST(SpinsTest, RoundsAreSkippedUpToWhateverMayWrite) {
  Bench bench(2);
  Kernel& kernel = bench.kernel();
  const Thread& spinner = bench.Start(1);
  Thread& other = bench.Start(1);
  kernel.Charge(other, Duration::Micros(50));
  Spins spins(kernel);
  const Duration round = Duration::Micros(1);
  EXPECT_EQ(spins.RoundsWithoutChange(spinner, round), 0);

  spins.NoteInVain(spinner);
  EXPECT_EQ(spins.RoundsWithoutChange(spinner, round), 50);
  spins.NoteInVain(other);
  EXPECT_EQ(spins.RoundsWithoutChange(spinner, round), 1000);
  spins.NoteWrite();
  EXPECT_EQ(spins.RoundsWithoutChange(spinner, round), 0);
}

}  // namespace

}  // namespace rtshim
