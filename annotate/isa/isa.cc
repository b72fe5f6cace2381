#include "annotate/isa/isa.h"

#include <array>
#include <utility>

#include "annotate/isa/aarch64.h"

namespace rtshim::annotate {
namespace {

template <typename Predicate>
const InstructionSet* Find(Predicate matches) {
  static const Aarch64 aarch64;
  const std::array<std::pair<Isa, const InstructionSet*>, 1> sets = {{
      {Isa::kAarch64, &aarch64},
  }};
  for (const auto& [isa, set] : sets) {
    if (matches(isa, set->conventions())) return set;
  }
  return nullptr;
}

}  // namespace

const InstructionSet* FindInstructionSet(Isa isa) {
  return Find([&](Isa other, const Conventions&) { return other == isa; });
}

const InstructionSet* FindInstructionSet(std::string_view name) {
  return Find([&](Isa, const Conventions& c) { return c.name == name; });
}

const InstructionSet* FindInstructionSetOfElf(uint16_t elf_machine) {
  return Find(
      [&](Isa, const Conventions& c) { return c.elf_machine == elf_machine; });
}

}  // namespace rtshim::annotate
