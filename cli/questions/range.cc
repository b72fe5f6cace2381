#include "cli/questions/range.h"

#include <absl/strings/ascii.h>
#include <absl/strings/charconv.h>
#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "base/text.h"
#include "base/units.h"
#include "cli/questions/ladder.h"
#include "cli/sweep/plan.h"
#include "target/loader.h"
#include "target/schema/document.h"
#include "target/schema/section.h"

namespace rtshim::questions {
namespace {

// Below this, a double holds every whole number and FormatRung prints it.
constexpr double kLargest = 1e15;

// To load a target for every rung of a long ladder would take seconds. A rung
// between two that are allowed is taken to be so too.
constexpr size_t kLongLadder = 300;
constexpr size_t kStride = 32;

enum class Kind : uint8_t { kWhole, kReal, kTime, kFrequency, kSize };

struct Quantity {
  Kind kind;
  double amount;  // A time's is in nanoseconds.
};

template <typename... Parts>
Status Invalid(const Parts&... parts) {
  return Failure(absl::StrCat("--vary: ", parts...));
}

// The number that `text` begins with, or NaN, and the rest.
std::pair<double, std::string> SplitNumber(const std::string& text) {
  double number = NAN;
  const char* const end = text.data() + text.size();
  const char* const rest = absl::from_chars(text.data(), end, number).ptr;
  return {number, std::string(rest, end)};
}

// From a value as a target prints it.
std::optional<Quantity> QuantityOf(const schema::Value& value) {
  if (const auto* whole = std::get_if<int64_t>(&value)) {
    return Quantity{Kind::kWhole, static_cast<double>(*whole)};
  }
  if (const auto* real = std::get_if<double>(&value)) {
    return Quantity{Kind::kReal, *real};
  }
  const auto* text = std::get_if<std::string>(&value);
  if (text == nullptr) return std::nullopt;
  const auto [number, unit] = SplitNumber(*text);
  if (*text == "0") return Quantity{Kind::kReal, 0};
  if (std::isnan(number) || !unit.starts_with(' ')) return std::nullopt;
  if (const auto time = ParseDuration(*text); time.ok()) {
    return Quantity{Kind::kTime, static_cast<double>(time->picos()) / 1000};
  }
  if (const auto rate = ParseFrequency(*text); rate.ok()) {
    return Quantity{Kind::kFrequency, static_cast<double>(rate->hertz())};
  }
  if (const auto size = ParseByteSize(*text); size.ok()) {
    return Quantity{Kind::kSize, static_cast<double>(*size)};
  }
  return Quantity{unit == " cycles" ? Kind::kWhole : Kind::kReal, number};
}

// Reads values as one key of the target does.
class KeyReader {
 public:
  explicit KeyReader(std::string key) : key_(std::move(key)) {
    const std::string path = schema::CanonicalKey(
        absl::StrReplaceAll(key_, {{"[", "."}, {"]", ""}}));
    const size_t dot = path.rfind('.');
    for (const schema::Section& section : schema::Describe(target_)) {
      if (path.substr(0, section.is_list() ? path.find('.') : dot) !=
          section.name) {
        continue;
      }
      if (section.is_list()) section.resize(1);
      for (const schema::Field& field : section.table(0).fields) {
        if (path.substr(dot + 1) == field.key) field_ = field;
      }
    }
  }
  KeyReader(const KeyReader&) = delete;
  KeyReader& operator=(const KeyReader&) = delete;

  StatusOr<Quantity> Read(const std::string& text) {
    if (key_.starts_with(sweep::kEnvironmentPrefix)) return ReadPlain(text);
    if (key_ == "target") return NotNumeric("a preset or a file");
    if (!field_) {
      return Invalid(
          Unplaced(LoadTarget(kDefaultTarget, {key_ + "=" + text}).status()));
    }
    const std::string takes = field_->describe();
    const Status set = field_->set(text, {target_.cpu.clock, ""});
    const std::optional<Quantity> quantity = QuantityOf(field_->get());
    // A key that is not set shows nothing of its kind.
    const bool takes_words = takes.starts_with("one of") ||
                             takes.starts_with("a list") ||
                             takes == "true or false";
    if (takes_words || (set.ok() && !quantity)) return NotNumeric(takes);
    if (!set.ok()) return Invalid(key_, ": ", set.message());
    return InBounds(*quantity, text);
  }

  // The loader's message, which names a flag that the user has not given.
  static std::string Unplaced(const Status& status) {
    return std::string(absl::StripPrefix(status.message(), "--set: "));
  }

 private:
  StatusOr<Quantity> ReadPlain(const std::string& text) const {
    const auto [number, unit] = SplitNumber(text);
    if (!unit.empty())
      return Invalid(key_, ": ", Quoted(text), " is not a plain number");
    const bool whole = text.find_first_of(".eE") == std::string::npos;
    return InBounds({whole ? Kind::kWhole : Kind::kReal, number}, text);
  }

  StatusOr<Quantity> InBounds(Quantity quantity,
                              const std::string& text) const {
    if (std::abs(quantity.amount) <= kLargest) return quantity;
    return Invalid(key_, ": ", Quoted(text),
                   " is too large for a search; narrow the range");
  }

  Status NotNumeric(const std::string& what) const {
    return Invalid(key_, " is not numeric: it takes ", what,
                   "; 'rtshim sweep' tries a list of such values");
  }

  const std::string key_;
  Target target_;
  std::optional<schema::Field> field_;  // Bound to `target_`.
};

// A ladder that may begin below zero.
std::vector<double> Signed(std::vector<double> (*ladder)(double, double),
                           double low, double high) {
  if (low >= 0) return ladder(low, high);
  std::vector<double> rungs = ladder(std::max(-high, 0.0), -low);
  std::ranges::reverse(rungs);
  for (double& rung : rungs) rung = 0 - rung;  // Never -0.
  if (high > 0) {
    const std::vector<double> rest = ladder(0, high);
    rungs.insert(rungs.end(), rest.begin() + 1, rest.end());
  }
  return rungs;
}

// `typed` is the high end as the user gave it, whose unit a real keeps.
std::vector<std::string> Rungs(Quantity low, Quantity high,
                               const std::string& typed) {
  const Kind kind = high.kind == Kind::kWhole ? low.kind : high.kind;
  std::vector<std::string> values;
  if (kind == Kind::kReal) {
    const auto [number, unit] = SplitNumber(typed);
    const double scale = high.amount == 0 ? 1 : high.amount / number;
    for (const double rung : Signed(RealLadder, low.amount / scale, number)) {
      values.push_back(FormatRung(rung) + unit);
    }
  } else {
    for (const double rung :
         Signed(kind == Kind::kSize ? BinaryLadder : WholeLadder, low.amount,
                high.amount)) {
      const int64_t whole = std::llround(rung);
      const std::string text =
          kind == Kind::kTime ? FormatDurationExactly(
                                    Duration::Picos(std::llround(rung * 1000)))
          : kind == Kind::kFrequency ? FormatFrequency(Frequency(whole))
          : kind == Kind::kSize      ? FormatByteSize(whole)
                                     : absl::StrCat(whole);
      // One word, for a shell.
      values.push_back(absl::StrReplaceAll(text, {{" ", ""}}));
    }
  }
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

StatusOr<Range> ParseList(const std::string& text) {
  const StatusOr<sweep::Axis> axis = sweep::ParseAxis(text);
  if (!axis.ok()) return axis.status();
  KeyReader reader(axis->key);
  std::map<double, std::string> sorted;
  for (const std::string& value : axis->values) {
    const StatusOr<Quantity> quantity = reader.Read(value);
    if (!quantity.ok()) return quantity.status();
    sorted.emplace(quantity->amount, value);
  }
  Range range{axis->key, {}, /*is_list=*/true};
  for (const auto& [amount, value] : sorted) range.values.push_back(value);
  return range;
}

}  // namespace

StatusOr<Range> ParseRange(const std::string& text) {
  std::pair<std::string, std::string> setting =
      absl::StrSplit(text, absl::MaxSplits('=', 1));
  auto& [key, span] = setting;
  absl::StripAsciiWhitespace(&key);
  if (key.empty() || span.empty()) {
    return Invalid(Quoted(text), " is not KEY=LOW..HIGH, as in cpu.cores=1..8");
  }
  if (absl::StrContains(span, ',') || !absl::StrContains(span, "..")) {
    return ParseList(text);
  }
  std::pair<std::string, std::string> ends =
      absl::StrSplit(span, absl::MaxSplits("..", 1));
  absl::StripAsciiWhitespace(&ends.first);
  absl::StripAsciiWhitespace(&ends.second);
  if (ends.first.empty() || ends.second.empty() ||
      ends.second.starts_with('.')) {
    return Invalid("the range ", Quoted(span), " needs two ends, as in 1..8");
  }
  KeyReader reader(key);
  const StatusOr<Quantity> low = reader.Read(ends.first);
  if (!low.ok()) return low.status();
  const StatusOr<Quantity> high = reader.Read(ends.second);
  if (!high.ok()) return high.status();
  if (low->amount > high->amount) {
    return Invalid("the range ", Quoted(span),
                   " is empty, with no value in it; put the lower end first");
  }
  return Range{key, Rungs(*low, *high, ends.second), /*is_list=*/false,
               high->kind != Kind::kWhole && high->kind != Kind::kSize};
}

Status KeepAllowed(Range& range,
                   const std::function<Status(const std::string&)>& load) {
  if (range.key.starts_with(sweep::kEnvironmentPrefix)) return OkStatus();
  Status refusal;
  std::map<size_t, bool> known;
  const auto allows = [&](size_t i) {
    if (const auto found = known.find(i); found != known.end())
      return found->second;
    const Status loaded = load(range.key + "=" + range.values[i]);
    refusal.Update(loaded);
    return known[i] = loaded.ok();
  };
  std::vector<std::string> allowed;
  const size_t count = range.values.size();
  const size_t stride = range.is_list || count < kLongLadder ? 1 : kStride;
  for (size_t i = 0; i < count; ++i) {
    const size_t before = i - i % stride;
    const bool alike =
        allows(before) == allows(std::min(before + stride, count - 1));
    const bool inferred = alike && (allows(before) || range.is_continuous);
    if (allows(inferred ? before : i)) allowed.push_back(range.values[i]);
  }
  range.values = std::move(allowed);
  if (range.values.empty() && !range.is_list) {
    return Invalid("the range has no value that the target allows: ",
                   KeyReader::Unplaced(refusal));
  }
  if (refusal.ok() || !range.is_list) return OkStatus();
  return Invalid(KeyReader::Unplaced(refusal));
}

}  // namespace rtshim::questions
