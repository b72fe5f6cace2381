#include "annotate/isa/isa.h"

#include <array>
#include <utility>

#include "annotate/isa/aarch64.h"
#include "annotate/isa/x86_64.h"

namespace rtshim::annotate {
namespace {

const Aarch64 kAarch64;
const X86_64 kX86_64;
constexpr std::array<std::pair<Isa, const InstructionSet*>, 2> kSets = {{
    {Isa::kAarch64, &kAarch64},
    {Isa::kX86_64, &kX86_64},
}};

template <typename Predicate>
const InstructionSet* Find(Predicate matches) {
  for (const auto& [isa, set] : kSets) {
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
