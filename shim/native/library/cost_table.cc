#include "shim/native/library/cost_table.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <sstream>
#include <utility>

namespace rtshim::library {
namespace {

constexpr std::pair<std::string_view, std::string_view> kBuiltIn[] = {
#include "target/libraries.inc"
};

constexpr const auto* FindBuiltIn(std::string_view isa) {
  return std::ranges::find(kBuiltIn, isa,
                           [](const auto& file) { return file.first; });
}
static_assert(std::ranges::none_of(kIsaNames,
                                   [](std::string_view isa) {
                                     return FindBuiltIn(isa) ==
                                            std::end(kBuiltIn);
                                   }),
              "every Isa needs a file in target/libraries/");

struct Family {
  Model* before;
  Model* after;
  const char* symbols;
  bool is_added = false;
};

constexpr Family kFamilies[] = {
#define BEFORE(model, symbols) {model, nullptr, symbols},
#define AFTER(model, symbols) {nullptr, model, symbols},
#define AROUND(before, after, symbols) {before, after, symbols},
#define ADDED(model, symbols) {model, nullptr, symbols, true},
#include "annotate/abi/library_calls.inc"
};

constexpr std::pair<std::string_view, std::string_view> kForLargeFiles[] = {
    {"fopen64", "fopen"},  {"open64", "open"},  {"fseeko", "fseek"},
    {"fseeko64", "fseek"}, {"ftello", "ftell"}, {"ftello64", "ftell"}};

struct Described {
  std::string_view row;
  CostTable::Function function;
};

Described Describe(std::string_view symbol) {
  static const auto* const families = [] {
    auto* index = new std::map<std::string_view, Described>;
    for (const Family& family : kFamilies) {
      std::string_view first;
      for (const absl::string_view word : absl::StrSplit(family.symbols, ' ')) {
        const std::string_view name(word.data(), word.size());
        if (first.empty()) first = name;
        (*index)[name] = {first,
                          {.before = family.before,
                           .after = family.after,
                           .is_model_added = family.is_added}};
      }
    }
    return index;
  }();
  if (const auto found = families->find(symbol); found != families->end())
    return found->second;
  for (const auto& [alias, original] : kForLargeFiles) {
    if (symbol == alias) return Describe(original);
  }
  // An outlined atomic costs the same for every size and ordering.
  constexpr std::string_view kAtomic = "__aarch64_";
  if (symbol.starts_with(kAtomic)) {
    symbol = symbol.substr(0, symbol.find_first_of("1248", kAtomic.size()));
  }
  return {symbol, {}};
}

}  // namespace

CostTable::CostTable() {
  rows_.reserve(kMostRows);
  for (const char* name : kPartNames) RowOf(name);
}

int CostTable::RowOf(std::string_view name) {
  const auto [entry, is_new] = indices_.emplace(name, rows_.size());
  if (is_new) {
    rows_.emplace_back();
    names_.emplace_back(name);
  }
  return entry->second;
}

std::string_view CostTable::BuiltIn(Isa isa) {
  return FindBuiltIn(NameOf(isa))->second;
}

StatusOr<CostTable> CostTable::Parse(std::string_view text,
                                     std::string_view name) {
  CostTable table;
  int number = 0;
  bool has_format = false;
  const auto refuse = [&](const char* expected) {
    return Failure(absl::StrCat(
        std::string(name), ":", number, ": expected ", expected,
        "; library.costs must name a file that tools/library_fit wrote"));
  };
  for (const absl::string_view line :
       absl::StrSplit(absl::string_view(text.data(), text.size()), '\n')) {
    ++number;
    const std::vector<absl::string_view> words =
        absl::StrSplit(line, absl::ByAnyChar(" \t\r"), absl::SkipEmpty());
    if (words.empty() || words[0][0] == '#') continue;
    if (!std::exchange(has_format, true)) {
      if (words != std::vector<absl::string_view>{"format", "1"})
        return refuse("'format 1'");
      continue;
    }
    if (words.size() > kColumns + 1 || table.rows_.size() == kMostRows)
      return refuse("fewer costs");
    Row& row = table.rows_[table.RowOf({words[0].data(), words[0].size()})];
    for (size_t i = 1; i < words.size(); ++i) {
      if (!absl::SimpleAtof(words[i], &row[i - 1]) ||
          !(row[i - 1] >= 0 && row[i - 1] < 1e9)) {
        return refuse("a name and numbers of instructions");
      }
    }
  }
  if (!has_format) return refuse("'format 1'");
  return table;
}

std::optional<CostTable::Function> CostTable::Find(
    std::string_view symbol) const {
  auto [name, function] = Describe(symbol);
  const auto found = indices_.find(name);
  if (found == indices_.end()) return std::nullopt;
  function.row = found->second;
  const auto added = indices_.find("(added)");
  function.is_row_added =
      added != indices_.end() && function.row > added->second;
  return function;
}

std::optional<CostTable::Function> CostTable::FindOrAdd(
    std::string_view symbol) {
  if (rows_.size() < kMostRows) RowOf(Describe(symbol).row);
  return Find(symbol);
}

}  // namespace rtshim::library
