// One key of a target file, bound to the member that it sets.
//
// A field knows how to read its value, check its range, print it and explain
// itself, so parsing, --set, printing and the manual cannot drift apart. Values
// come in as text, whether from a file or from the command line. The default is
// whatever the member's initialiser says.

#ifndef RTSHIM_TARGET_SCHEMA_FIELD_H_
#define RTSHIM_TARGET_SCHEMA_FIELD_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "base/status.h"
#include "base/time.h"

namespace rtshim::schema {

// A value as it is printed. A key that is not set has none.
using Value = std::variant<std::monostate, bool, int64_t, double, std::string,
                           std::vector<int>, std::vector<std::string>>;

// What the meaning of a value may depend on.
struct Context {
  Frequency clock;     // The final one, after every file and override.
  std::string folder;  // Of the file that holds the value, with its slash.
};

// A kind of value.
template <typename T>
struct Type {
  std::function<std::string()> describe;  // What it accepts, for the manual.
  std::function<StatusOr<T>(const std::string&, const Context&)> parse;
  std::function<Value(const T&)> print;
};

Type<bool> Boolean();
Type<int> Integer(int least, int most);
Type<int64_t> Integer64(int64_t least, int64_t most);
Type<double> Real(double least, double most);
Type<std::string> Text();
Type<std::string> Keyword();  // Text whose letter case does not matter.
Type<std::string> Path();     // Relative to the file that names it.
Type<Duration> TimeSpan(Duration least = Duration(),
                        Duration most = Duration::Infinite());
Type<Frequency> Rate(Frequency least, Frequency most);
Type<int64_t> ByteSize(int64_t least, int64_t most);
Type<std::vector<int>> CoreList();                // [0, 2], 1 or "0-3,6".
Type<std::vector<std::string>> TextList();        // ["a", "b"] or "a,b".
Type<int> OneOf(std::vector<std::string> names);  // Gives the name's index.

// An enumeration; `names` are in the order of its values, which start at zero.
template <typename Enum>
Type<Enum> Choice(std::vector<std::string> names) {
  Type<int> index = OneOf(std::move(names));
  return {
      std::move(index.describe),
      [parse = std::move(index.parse)](
          const std::string& text, const Context& context) -> StatusOr<Enum> {
        const StatusOr<int> found = parse(text, context);
        if (!found.ok()) return found.status();
        return static_cast<Enum>(*found);
      },
      [print = std::move(index.print)](Enum value) {
        return print(static_cast<int>(value));
      }};
}

struct Field {
  // `member` is a T or a std::optional<T>, and outlives the field.
  template <typename Member, typename T>
  Field(const char* key, Member& member, Type<T> type, const char* help)
      : key(key),
        help(help),
        describe(std::move(type.describe)),
        set([&member, parse = std::move(type.parse)](const std::string& text,
                                                     const Context& context) {
          StatusOr<T> value = parse(text, context);
          if (value.ok()) member = *value;
          return value.status();
        }),
        get([&member, print = std::move(type.print)] {
          const std::optional<T> value = member;
          return value ? print(*value) : Value();
        }) {}

  const char* key;
  const char* help;
  std::function<std::string()> describe;
  std::function<Status(const std::string&, const Context&)> set;
  std::function<Value()> get;
};

// Without the white space and the quotes round it.
std::string Unquoted(std::string text);

// The candidate that is fewest edits away from `word`. There must be one.
std::string Nearest(const std::string& word,
                    const std::vector<std::string>& candidates);

}  // namespace rtshim::schema

#endif  // RTSHIM_TARGET_SCHEMA_FIELD_H_
