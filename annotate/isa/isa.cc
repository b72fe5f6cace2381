#include "annotate/isa/isa.h"

#include <algorithm>
#include <array>
#include <string>

#include "annotate/isa/aarch64/aarch64.h"
#include "annotate/isa/x86_64/x86_64.h"

namespace rtshim::annotate {
namespace {

template <typename... Sets>
constexpr auto MakeTable(const Sets&... sets) {
  std::array<const InstructionSet*, kIsaNames.size()> table{};
  ((table[static_cast<size_t>(Sets::kIsa)] = &sets), ...);
  return table;
}

const Aarch64 kAarch64;
const X86_64 kX86_64;
constexpr auto kSets = MakeTable(kAarch64, kX86_64);  // Indexed by Isa.
static_assert(std::ranges::count(kSets, nullptr) == 0,
              "every Isa needs an InstructionSet");

template <typename Field>
const InstructionSet* Find(Field Conventions::* field, Field wanted) {
  for (const InstructionSet* set : kSets) {
    if (set->conventions().*field == wanted) return set;
  }
  return nullptr;
}

}  // namespace

const InstructionSet& InstructionSetOf(Isa isa) {
  return *kSets.at(static_cast<size_t>(isa));
}

const InstructionSet* FindInstructionSet(std::string_view name) {
  return Find(&Conventions::name, name);
}

const InstructionSet* FindInstructionSetOfElf(uint16_t elf_machine) {
  return Find(&Conventions::elf_machine, elf_machine);
}

Status UnsupportedInstructionSet(std::string_view path) {
  std::string names;
  for (const InstructionSet* set : kSets) {
    if (!names.empty()) names += set == kSets.back() ? " or " : ", ";
    names += set->conventions().prose_name;
  }
  return Failure(
      std::string(path) +
      " is for an instruction set that rtshim does not know; build it for " +
      names);
}

}  // namespace rtshim::annotate
