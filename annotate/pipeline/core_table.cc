#include "annotate/pipeline/core_table.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <stdexcept>

#include "base/toml.h"

namespace rtshim::annotate {
namespace {

struct CoreFile {
  const char* name;
  const char* text;
};

constexpr CoreFile kFiles[] = {
#include "target/cores.inc"
};

using View = toml::node_view<const toml::node>;

std::vector<std::string> Words(View text) {
  return absl::StrSplit(text.value_or(""), ' ', absl::SkipEmpty());
}

Isa IsaNamed(std::string_view name) {
  const auto* found = std::ranges::find(kIsaNames, name);
  if (found == kIsaNames.end()) throw std::out_of_range("unknown isa");
  return static_cast<Isa>(found - kIsaNames.begin());
}

// The files are our own, and a test reads each: a fault in one throws.
CoreTable Parse(std::string_view text) {
  const toml::parse_result parsed = toml::parse(text);
  if (!parsed) throw std::invalid_argument("not TOML");
  const toml::table& file = parsed.table();
  const auto whole = [](View view) { return view.value<int>().value(); };
  const std::vector<std::string> units = Words(file["units"]);
  const auto unit = [&](View name) {
    if (!name) return kNoUnit;
    const auto index =
        std::ranges::find(units, name.value_or("")) - units.begin();
    if (index == std::ssize(units) || index >= kMostUnits) {
      throw std::out_of_range("unknown unit");
    }
    return static_cast<int>(index);
  };
  const View lead = file["lead"];
  const View branches = file["branches"];
  CoreTable table = {
      .models = Words(file["models"]),
      .isa = IsaNamed(file["isa"].value_or("")),
      .width = whole(file["width"]),
      .queue = whole(file["queue"]),
      .memory_unit = unit(file["memory_unit"]),
      .address_lead = whole(lead["address"]),
      .shift_lead = whole(lead["shifted"]),
      .store_lead = whole(lead["stored"]),
      .condition_lead = whole(lead["condition"]),
      .jump_bubble = whole(branches["jump_bubble"]),
      .loop_bubble = whole(branches["loop_bubble"]),
      .indirect_bubble = whole(branches["indirect_bubble"]),
      .mispredict_penalty = whole(branches["mispredict_penalty"]),
      .branch_miss_rate = branches["miss_rate"].value<double>().value(),
      .indirect_miss_rate =
          branches["indirect_miss_rate"].value<double>().value(),
      .classes = {}};
  for (const toml::node& node : *file["classes"].as_array()) {
    const View row(node);
    table.classes.push_back(
        {.mnemonics = Patterns(row["match"].value_or("*")),
         .traits = Words(row["if"]),
         .latency = row["latency"].value_or(1),
         .unit = unit(row["unit"]),
         .busy = row["busy"].value_or(1),
         .blocks = row["blocks"].value_or(0),
         .lead = row["lead"].value_or(0),
         .accumulator_lead = row["accumulator_lead"].value_or(0)});
  }
  table.classes.push_back({.mnemonics = Patterns("*"), .traits = {}});
  return table;
}

}  // namespace

const InstructionClass& CoreTable::ClassOf(
    const Instruction& instruction, const Dependences& dependences) const {
  return *std::ranges::find_if(classes, [&](const InstructionClass& kind) {
    return std::ranges::all_of(kind.traits,
                               [&](const std::string& trait) {
                                 return std::ranges::count(dependences.traits,
                                                           trait) > 0;
                               }) &&
           kind.mnemonics.Match(instruction.mnemonic);
  });
}

int CoreTable::Lead(Role role, const InstructionClass& kind) const {
  switch (role) {
    case Role::kAddress:
      return address_lead;
    case Role::kShifted:
      return shift_lead;
    case Role::kStored:
      return store_lead;
    case Role::kCondition:
      return condition_lead;
    case Role::kAccumulator:
      return kind.accumulator_lead;
    case Role::kPlain:
      break;
  }
  return kind.lead;
}

StatusOr<const CoreTable*> FindCoreTable(Isa isa, std::string_view model) {
  static const std::vector<CoreTable> tables = [] {
    std::vector<CoreTable> all;
    for (const CoreFile& file : kFiles) all.push_back(Parse(file.text));
    return all;
  }();
  std::vector<std::string> known;
  for (const CoreTable& table : tables) {
    if (table.isa != isa) continue;
    if (std::ranges::count(table.models, model) > 0) return &table;
    known.insert(known.end(), table.models.begin(), table.models.end());
  }
  const std::string choice =
      known.empty()
          ? ""
          : absl::StrCat("choose ", absl::StrJoin(known, ", "), ", or ");
  return Failure(absl::StrCat(
      "cpu.timing is \"pipeline\", but there is no pipeline for cpu.model '",
      std::string(model), "' on ", std::string(NameOf(isa)), "; ", choice,
      "set cpu.timing = \"cpi1\""));
}

}  // namespace rtshim::annotate
