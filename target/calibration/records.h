// Reads a file of records, a line each: a keyword, numbers, and perhaps a text.
// The first record is `format N` and the last is `end`.

#ifndef RTSHIM_TARGET_CALIBRATION_RECORDS_H_
#define RTSHIM_TARGET_CALIBRATION_RECORDS_H_

#include <absl/functional/function_ref.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>
#include <string_view>

namespace rtshim {

class Record {
 public:
  explicit Record(std::string_view line) : rest_(line), keyword_(Word()) {}

  std::string_view keyword() const { return keyword_; }
  bool has_more() const { return !rest_.empty(); }
  std::string Text() const { return std::string(rest_); }

  template <typename... Numbers>
  bool Read(Numbers&... numbers) {
    return (ReadOne(numbers) && ...);
  }

 private:
  std::string_view Word() {
    const std::string_view word = rest_.substr(0, rest_.find(' '));
    rest_.remove_prefix(std::min(word.size() + 1, rest_.size()));
    return word;
  }

  template <typename Number>
  bool ReadOne(Number& number) {
    const std::string_view word = Word();
    const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
    return error == std::errc() && end == word.end() && std::isfinite(number);
  }

  std::string_view rest_;
  std::string_view keyword_;
};

// Gives 0, or the number of the first line that is wrong or that `take`
// refuses.
inline int ReadRecords(std::string_view text, int format,
                       absl::FunctionRef<bool(Record&)> take) {
  bool has_format = false;
  int number = 1;
  for (; !text.empty(); ++number) {
    Record record(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    if (record.keyword().empty() || record.keyword().starts_with('#')) continue;
    if (has_format && record.keyword() == "end") return 0;
    int given = 0;
    if (has_format ? !take(record)
                   : record.keyword() != "format" || !record.Read(given) ||
                         given != format) {
      break;
    }
    has_format = true;
  }
  return number;
}

inline std::string OneLine(std::string text) {
  std::ranges::replace(text, '\n', '?');
  std::ranges::replace(text, '\r', '?');
  return text;
}

}  // namespace rtshim

#endif  // RTSHIM_TARGET_CALIBRATION_RECORDS_H_
