
#include "shim/observe/profile.h"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <cmath>
#include <string_view>
#include <tuple>
#include <utility>

#include "base/demangle.h"

namespace rtshim {
namespace {

bool IsSystemHeader(const std::string& file) {
  return file.starts_with("/usr/include/") || file.starts_with("/usr/lib/");
}

// Corrections can leave a line that hardly ran below zero.
int64_t Whole(double cost) { return std::llround(std::max(cost, 0.0)); }

}  // namespace

Profile::Profile(const Tally& tally, Frequency clock) {
  const double cycle_ns = 1e9 / static_cast<double>(clock.hertz());
  for (const Tally::Module& module : tally.modules) {
    for (const Tally::Function& function : module.functions) {
      std::string name;
      for (const Tally::Item& item : function.items) {
        if (item.count == 0) continue;
        if (name.empty()) name = ShortName(function.symbol);
        const Tally::Place* place = &module.places[item.place];
        while (IsSystemHeader(place->file) && place->inlined_at >= 0) {
          place = &module.places[place->inlined_at];
        }
        Cost& cost =
            costs_[{place->file, place->inlined_at < 0 ? name : place->function,
                    place->line, ShortName(item.callee)}];
        const auto count = static_cast<double>(item.count);
        cost.nanoseconds += count * item.cycles * cycle_ns;
        cost.instructions += count * item.instructions;
        cost.count += item.count;
      }
    }
  }
}

std::vector<Profile::Entry> Profile::SumBy(
    std::string (*name_of)(const Position&)) const {
  std::map<std::string, Cost> sums;
  for (const auto& [position, cost] : costs_) {
    Cost& sum = sums[name_of(position)];
    sum.nanoseconds += cost.nanoseconds;
    sum.instructions += cost.instructions;
  }
  std::vector<Entry> entries;
  entries.reserve(sums.size());
  for (const auto& [name, sum] : sums) {
    entries.push_back({name, Whole(sum.nanoseconds), Whole(sum.instructions)});
  }
  std::ranges::sort(entries, {}, [](const Entry& entry) {
    return std::pair(-entry.time_ns, std::string_view(entry.name));
  });
  return entries;
}

std::vector<Profile::Entry> Profile::Functions() const {
  return SumBy([](const Position& at) {
    return at.callee.empty() ? at.function : at.callee;
  });
}

std::vector<Profile::Entry> Profile::Lines() const {
  return SumBy(
      [](const Position& at) { return absl::StrCat(at.file, ":", at.line); });
}

std::string Profile::Callgrind(const std::string& command) const {
  std::string body;
  std::map<std::string, std::pair<int64_t, int64_t>> libraries;
  int64_t total_ns = 0;
  int64_t total_instructions = 0;
  const Position* last = nullptr;
  for (const auto& [at, cost] : costs_) {
    if (last == nullptr || std::tie(at.file, at.function) !=
                               std::tie(last->file, last->function)) {
      absl::StrAppend(&body, "\nfl=", at.file, "\nfn=", at.function, "\n");
    }
    last = &at;
    if (!at.callee.empty()) {
      absl::StrAppend(&body, "cfi=???\ncfn=", at.callee, "\ncalls=", cost.count,
                      " 0\n");
      libraries[at.callee].first += Whole(cost.nanoseconds);
      libraries[at.callee].second += Whole(cost.instructions);
    }
    absl::StrAppend(&body, at.line, " ", Whole(cost.nanoseconds), " ",
                    Whole(cost.instructions), "\n");
    total_ns += Whole(cost.nanoseconds);
    total_instructions += Whole(cost.instructions);
  }
  for (const auto& [name, cost] : libraries) {
    absl::StrAppend(&body, "\nfl=???\nfn=", name, "\n0 ", cost.first, " ",
                    cost.second, "\n");
  }
  return absl::StrCat(
      "# callgrind format\nversion: 1\ncreator: rtshim\ncmd: ", command,
      "\npositions: line\nevent: ns : Target time in nanoseconds\n"
      "event: Ir : Target instructions\nevents: ns Ir\nsummary: ",
      total_ns, " ", total_instructions, "\n", body);
}

}  // namespace rtshim
