#include "target/schema/field.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include <algorithm>
#include <numeric>

#include "base/text.h"
#include "base/units.h"
#include "target/target.h"

namespace rtshim::schema {
namespace {

Status NotA(const std::string& text, const std::string& expected) {
  return Failure(absl::StrCat(Quoted(text), " is not ", expected));
}

// A type whose values `parse` reads and `in_range` accepts.
template <typename T>
Type<T> Bounded(auto describe, auto parse, auto in_range, auto print) {
  return {describe,
          [=](const std::string& text, const Context& context) -> StatusOr<T> {
            StatusOr<T> value = parse(text, context);
            if (value.ok() && !in_range(*value)) return NotA(text, describe());
            return value;
          },
          print};
}

template <typename T>
Type<T> Whole(T least, T most) {
  const auto describe = [=] {
    return absl::StrCat("a whole number from ", least, " to ", most);
  };
  return {describe,
          [=](const std::string& text, const Context&) -> StatusOr<T> {
            T n = 0;
            if (absl::SimpleAtoi(text, &n) && least <= n && n <= most) return n;
            return NotA(text, describe());
          },
          [](T value) { return Value(int64_t{value}); }};
}

Type<std::string> AnyText(const char* description, auto convert) {
  return {[description] { return description; }, convert,
          [](const std::string& text) {
            return text.empty() ? Value() : Value(text);
          }};
}

StatusOr<std::vector<int>> ParseCores(const std::string& text,
                                      const Context& /*context*/) {
  std::vector<int> cores;
  for (const auto item :
       absl::StrSplit(text, absl::ByAnyChar("[],; "), absl::SkipEmpty())) {
    const size_t dash = item.find('-');
    int first = 0;
    int last = 0;
    if (!absl::SimpleAtoi(item.substr(0, dash), &first) ||
        !absl::SimpleAtoi(item.substr(dash + 1), &last) || first > last ||
        last >= kMaxCores) {
      return NotA(text, absl::StrCat("a list of cores below ", kMaxCores,
                                     ", such as [0, 2] or \"0-3\""));
    }
    for (int core = first; core <= last; ++core) {
      if (std::ranges::find(cores, core) == cores.end()) cores.push_back(core);
    }
  }
  std::ranges::sort(cores);
  return cores;
}

std::string WithoutPunctuation(const std::string& name) {
  return absl::StrReplaceAll(absl::AsciiStrToLower(name),
                             {{"-", ""}, {"_", ""}, {" ", ""}});
}

size_t EditDistance(const std::string& a, const std::string& b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j) {
      const size_t replace = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replace, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

Type<bool> Boolean() {
  return {[] { return "true or false"; },
          [](const std::string& text, const Context&) -> StatusOr<bool> {
            const std::string word = absl::AsciiStrToLower(text);
            bool value = word == "on";
            if (value || word == "off" || absl::SimpleAtob(word, &value)) {
              return value;
            }
            return NotA(text, "true or false");
          },
          [](bool value) { return Value(value); }};
}

Type<int> Integer(int least, int most) { return Whole(least, most); }

Type<int64_t> Integer64(int64_t least, int64_t most) {
  return Whole(least, most);
}

Type<double> Real(double least, double most) {
  const auto describe = [=] {
    return absl::StrCat("a number from ", least, " to ", most);
  };
  return {describe,
          [=](const std::string& text, const Context&) -> StatusOr<double> {
            double x = 0;
            if (absl::SimpleAtod(text, &x) && least <= x && x <= most) return x;
            return NotA(text, describe());
          },
          [](double value) { return Value(value); }};
}

Type<std::string> Text() {
  return AnyText("text",
                 [](const std::string& text, const Context&) { return text; });
}

Type<std::string> Keyword() {
  return AnyText("a name", [](const std::string& text, const Context&) {
    return absl::AsciiStrToLower(text);
  });
}

Type<std::string> Path() {
  return AnyText("a path", [](const std::string& text, const Context& context) {
    return text.empty() || text.front() == '/' ? text : context.folder + text;
  });
}

Type<Duration> TimeSpan(Duration least, Duration most) {
  return Bounded<Duration>(
      [=]() -> std::string {
        if (!most.is_infinite()) {
          return absl::StrCat("a time from ", FormatDuration(least), " to ",
                              FormatDuration(most));
        }
        return least.is_zero() ? "a time"
                               : "a time of at least " + FormatDuration(least);
      },
      [](const std::string& text, const Context& context) {
        return ParseDuration(text, context.clock);
      },
      [=](Duration value) { return least <= value && value <= most; },
      FormatDurationExactly);
}

Type<Frequency> Rate(Frequency least, Frequency most) {
  return Bounded<Frequency>(
      [=] {
        return absl::StrCat("a frequency from ", FormatFrequency(least), " to ",
                            FormatFrequency(most));
      },
      [](const std::string& text, const Context&) {
        return ParseFrequency(text);
      },
      [=](Frequency value) {
        return least.hertz() <= value.hertz() && value.hertz() <= most.hertz();
      },
      FormatFrequency);
}

Type<int64_t> ByteSize(int64_t least, int64_t most) {
  return Bounded<int64_t>(
      [=] {
        return absl::StrCat("a size from ", FormatByteSize(least), " to ",
                            FormatByteSize(most));
      },
      [](const std::string& text, const Context&) {
        return ParseByteSize(text);
      },
      [=](int64_t value) { return least <= value && value <= most; },
      FormatByteSize);
}

Type<std::vector<int>> CoreList() {
  return {[] { return "a list of cores"; }, ParseCores,
          [](const std::vector<int>& cores) {
            return cores.empty() ? Value() : Value(cores);
          }};
}

Type<std::vector<std::string>> TextList() {
  using List = std::vector<std::string>;
  const auto parse = [](const std::string& text,
                        const Context&) -> StatusOr<List> {
    absl::string_view items = absl::StripAsciiWhitespace(text);
    if (absl::EndsWith(items, "]") && absl::ConsumePrefix(&items, "["))
      items.remove_suffix(1);
    List list;
    for (const absl::string_view item :
         absl::StrSplit(items, ',', absl::SkipWhitespace())) {
      list.push_back(Unquoted(std::string(item)));
      if (list.back().empty()) return NotA(text, "a list of names");
    }
    return list;
  };
  return {
      [] { return "a list of names"; }, parse,
      [](const List& list) { return list.empty() ? Value() : Value(list); }};
}

Type<int> OneOf(std::vector<std::string> names) {
  const auto describe = [names] {
    return "one of " + absl::StrJoin(names, ", ");
  };
  auto parse = [names, describe](const std::string& text,
                                 const Context&) -> StatusOr<int> {
    const auto found =
        std::ranges::find(names, WithoutPunctuation(text), WithoutPunctuation);
    if (found == names.end()) return NotA(text, describe());
    return static_cast<int>(found - names.begin());
  };
  return {describe, std::move(parse), [names = std::move(names)](int index) {
            return Value(names[index]);
          }};
}

std::string Unquoted(std::string text) {
  absl::StripAsciiWhitespace(&text);
  const bool quoted = text.size() >= 2 && text.front() == text.back() &&
                      (text.front() == '"' || text.front() == '\'');
  return quoted ? text.substr(1, text.size() - 2) : text;
}

std::string Nearest(const std::string& word,
                    const std::vector<std::string>& candidates) {
  const std::string start = word.substr(0, 100);
  const auto last_part = [](const std::string& key) {
    return key.substr(key.rfind('.') + 1);
  };
  // A right name in the wrong section is as near as one wrong letter.
  return *std::ranges::min_element(candidates, {}, [&](const std::string& key) {
    return std::min(2 * EditDistance(start, key),
                    4 * EditDistance(last_part(start), last_part(key)) + 3);
  });
}

}  // namespace rtshim::schema
