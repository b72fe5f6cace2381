#include "annotate/isa/isa.h"

#include <elf.h>
#include <gtest/gtest.h>

#include "target/loader.h"

namespace rtshim::annotate {
namespace {

TEST(InstructionSets, EachIsFoundInEveryWayAndHasAPresetOfItsOwn) {
  for (size_t i = 0; i < kIsaNames.size(); ++i) {
    const auto isa = static_cast<Isa>(i);
    const InstructionSet& set = InstructionSetOf(isa);
    const Conventions& conventions = set.conventions();
    EXPECT_EQ(conventions.isa, isa);
    EXPECT_EQ(FindInstructionSet(conventions.name), &set);
    EXPECT_EQ(FindInstructionSetOfElf(conventions.elf_machine), &set);
    EXPECT_EQ(LoadTarget(conventions.default_target, {})->cpu.isa, isa);
  }
}

TEST(InstructionSets, AnUnknownOneGetsNoOthersBehaviour) {
  EXPECT_EQ(FindInstructionSet("riscv64"), nullptr);
  EXPECT_EQ(FindInstructionSetOfElf(EM_RISCV), nullptr);
  EXPECT_TRUE(UnsupportedInstructionSet("app").message().ends_with(
      "build it for AArch64 or x86-64"));
}

}  // namespace
}  // namespace rtshim::annotate
