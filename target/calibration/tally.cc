#include "target/calibration/tally.h"

#include <absl/strings/str_cat.h>

#include "target/calibration/records.h"

namespace rtshim {
namespace {

constexpr int kFormat = 1;

bool Take(Record& record, Tally::Module& module) {
  if (record.keyword() == "place") {
    Tally::Place& place = module.places.emplace_back();
    const bool ok = record.Read(place.line, place.inlined_at);
    const std::string names = record.Text();
    place.function = names.substr(0, names.find('\t'));
    place.file = names.substr(names.find('\t') + 1);
    return ok && place.inlined_at < std::ssize(module.places) - 1;
  }
  if (record.keyword() == "function") {
    module.functions.push_back({record.Text()});
    return true;
  }
  if (record.keyword() != "item" || module.functions.empty()) return false;
  Tally::Item& item = module.functions.back().items.emplace_back();
  int spins = 0;
  const bool ok = record.Read(item.place, item.count, item.instructions,
                              item.cycles, spins);
  item.spins = spins != 0;
  item.callee = record.Text();
  return ok && item.place >= 0 && item.place < std::ssize(module.places);
}

}  // namespace

std::string TallyText(const Tally& tally) {
  std::string text = absl::StrCat("format ", kFormat, "\n");
  for (const Tally::Module& module : tally.modules) {
    absl::StrAppend(&text, "module ", module.fingerprint, " ",
                    OneLine(module.source), "\n");
    for (const Tally::Place& place : module.places) {
      absl::StrAppend(&text, "place ", place.line, " ", place.inlined_at, " ",
                      OneLine(place.function + "\t" + place.file), "\n");
    }
    for (const Tally::Function& function : module.functions) {
      absl::StrAppend(&text, "function ", OneLine(function.symbol), "\n");
      for (const Tally::Item& item : function.items) {
        absl::StrAppend(&text, "item ", item.place, " ", item.count, " ",
                        item.instructions, " ", item.cycles,
                        item.spins ? " 1 " : " 0 ", item.callee, "\n");
      }
    }
  }
  return text + "end\n";
}

std::optional<Tally> ParseTally(std::string_view text) {
  Tally tally;
  const int wrong_line = ReadRecords(text, kFormat, [&](Record& record) {
    if (record.keyword() != "module") {
      return !tally.modules.empty() && Take(record, tally.modules.back());
    }
    Tally::Module& module = tally.modules.emplace_back();
    const bool ok = record.Read(module.fingerprint);
    module.source = record.Text();
    return ok;
  });
  return wrong_line == 0 ? std::optional(std::move(tally)) : std::nullopt;
}

}  // namespace rtshim
