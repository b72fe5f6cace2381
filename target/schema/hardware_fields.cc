#include "target/schema/hardware_fields.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <absl/strings/strip.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <csignal>
#include <memory>
#include <utility>

#include "base/csv.h"
#include "base/units.h"
#include "target/schema/document.h"

namespace rtshim::schema {
namespace {

constexpr size_t kMaxTimesBytes = 256 << 20;
// As glibc presents them.
constexpr int kFirstFreeSignal = 34;
constexpr int kLastFreeSignal = 64;
constexpr std::array<std::pair<const char*, int>, 5> kStandardSignals = {{
    {"USR1", SIGUSR1},
    {"USR2", SIGUSR2},
    {"ALRM", SIGALRM},
    {"URG", SIGURG},
    {"IO", SIGIO},
}};

std::vector<std::string> SplitList(absl::string_view text) {
  absl::ConsumePrefix(&text, "[");
  absl::ConsumeSuffix(&text, "]");
  std::vector<std::string> words =
      absl::StrSplit(text, ',', absl::SkipWhitespace());
  for (std::string& word : words) absl::StripAsciiWhitespace(&word);
  return words;
}

StatusOr<int64_t> ParseSpeed(const std::string& text,
                             const Context& /*context*/) {
  absl::string_view rest = text;
  int64_t speed = 0;
  if (absl::ConsumeSuffix(&rest, "iB/s")) {
    speed = ParseByteSize(absl::StrCat(rest, "iB")).value_or(0);
  } else if (absl::ConsumeSuffix(&rest, "B/s") ||
             absl::ConsumeSuffix(&rest, "bit/s") ||
             absl::ConsumeSuffix(&rest, "bps")) {
    const auto rate = ParseFrequency(absl::StrCat(rest, "Hz"));
    if (rate.ok()) speed = rate->hertz() / (text.ends_with("B/s") ? 1 : 8);
  }
  if (speed > 0) return speed;
  return Fault(Quoted(text),
               " is not a speed, such as 400 MB/s, 1 GiB/s or 100 Mbit/s");
}

StatusOr<int> ParseSignal(const std::string& text, const Context& /*context*/) {
  const std::string name =
      absl::StrReplaceAll(absl::AsciiStrToUpper(text), {{" ", ""}});
  absl::string_view rest = absl::StripPrefix(name, "SIG");
  int base = 0;
  if (absl::ConsumePrefix(&rest, "RTMIN")) base = kFirstFreeSignal;
  if (absl::ConsumePrefix(&rest, "RTMAX")) base = kLastFreeSignal;
  int offset = 0;
  const bool numeric = rest.empty() || absl::SimpleAtoi(rest, &offset);
  const int64_t number = int64_t{base} + offset;
  if (numeric && kFirstFreeSignal <= number && number <= kLastFreeSignal) {
    return static_cast<int>(number);
  }
  for (const auto& [standard, value] : kStandardSignals) {
    if (base == 0 && (rest == standard || number == value)) return value;
  }
  return Fault(Quoted(text),
               " is not one of SIGRTMIN to SIGRTMIN+30, SIGUSR1, SIGUSR2, "
               "SIGALRM, SIGURG and SIGIO");
}

Value PrintSignal(int number) {
  for (const auto& [name, value] : kStandardSignals) {
    if (number == value) return absl::StrCat("SIG", name);
  }
  return absl::StrCat("SIGRTMIN+", number - kFirstFreeSignal);
}

StatusOr<std::vector<Duration>> ReadTimes(const std::string& path) {
  const StatusOr<std::string> text = ReadTextFile(path, kMaxTimesBytes);
  if (!text.ok()) return text.status();
  // A bare list of times is read as if it had a header on a line 0.
  const size_t first = text->find_first_not_of(" \t\n\"");
  const bool bare = first != std::string::npos &&
                    absl::ascii_isdigit((*text)[first]) &&
                    text->find_first_of(",;") == std::string::npos;
  const StatusOr<CsvTable> table =
      ParseCsv(bare ? "time\n" + *text : *text, "time", path);
  if (!table.ok()) return table.status();
  const CsvTable::TimeColumn column = *table->FindTimeColumn("time");
  std::vector<Duration> times;
  for (const CsvTable::Row& row : table->rows) {
    const size_t line = row.line - (bare ? 1 : 0);
    const StatusOr<Duration> time = table->ReadTime(row, column);
    if (!time.ok())
      return Fault(path, ":", line, ": ", time.status().message());
    if (!times.empty() && *time < times.back()) {
      return Fault(path, ":", line, ": ", FormatDurationExactly(*time),
                   " is before the row above; sort the rows by time");
    }
    times.push_back(*time);
  }
  if (times.empty()) return Fault(path, ": no times below the header");
  return times;
}

}  // namespace

Type<std::vector<std::string>> Words() {
  return {
      [] { return "a list"; },
      [](const std::string& text, const Context&) { return SplitList(text); },
      [](const std::vector<std::string>& words) {
        return words.empty() ? Value() : absl::StrJoin(words, ", ");
      }};
}

Type<std::vector<double>> Weights() {
  return {[] { return "a list of numbers"; },
          [](const std::string& text,
             const Context&) -> StatusOr<std::vector<double>> {
            std::vector<double> weights;
            for (const std::string& word : SplitList(text)) {
              double& weight = weights.emplace_back();
              if (!absl::SimpleAtod(word, &weight) ||
                  !(weight >= 0 && weight <= 1e12)) {
                return Fault(Quoted(word), " is not a number from 0 to 1e12");
              }
            }
            return weights;
          },
          [](const std::vector<double>& weights) {
            const auto append = [](std::string* out, double weight) {
              out->append(TomlNumber(weight));
            };
            return weights.empty() ? Value()
                                   : absl::StrJoin(weights, ", ", append);
          }};
}

Type<std::vector<int>> QueueList() {
  Type<std::vector<int>> type = CoreList();
  type.describe = [] { return "a list of queues"; };
  type.parse = [parse = type.parse](const std::string& text,
                                    const Context& context) {
    StatusOr<std::vector<int>> queues = parse(text, context);
    if (!queues.ok()) {
      queues = Fault(Quoted(text), " is not a list of queues below 256, ",
                     "such as [0, 2] or \"0-3\"");
    }
    return queues;
  };
  return type;
}

Type<int64_t> Speed() {
  return {[] { return "a speed"; }, ParseSpeed,
          [](int64_t speed) {
            return Value(absl::StrReplaceAll(FormatFrequency(Frequency(speed)),
                                             {{"Hz", "B/s"}}));
          }};
}

Type<int64_t> Address() {
  return {
      [] { return "an address"; },
      [](const std::string& text, const Context&) -> StatusOr<int64_t> {
        const std::string digits = absl::StrReplaceAll(text, {{"_", ""}});
        int64_t address = -1;
        const bool read = digits.starts_with("0x") || digits.starts_with("0X")
                              ? absl::SimpleHexAtoi(digits, &address)
                              : absl::SimpleAtoi(digits, &address);
        if (read && address >= 0 && address >> 40 == 0) return address;
        return Fault(Quoted(text),
                     " is not an address of 40 bits, such as 0x40000000");
      },
      [](int64_t address) { return Value(absl::StrFormat("0x%x", address)); }};
}

Type<int> SignalNumber() {
  return {[] { return "a signal"; }, ParseSignal, PrintSignal};
}

Type<std::string> AbsolutePath() {
  Type<std::string> type = Path();
  type.parse = [parse = type.parse](const std::string& text,
                                    const Context& context) {
    std::string path = *parse(text, context);
    std::array<char, PATH_MAX> folder{};
    if (!path.empty() && path.front() != '/' &&
        getcwd(folder.data(), folder.size()) != nullptr) {
      path = absl::StrCat(folder.data(), "/", absl::StripPrefix(path, "./"));
    }
    return path;
  };
  return type;
}

Type<Distribution> DistributionChoice() {
  return Choice<Distribution>({"fixed", "exponential", "uniform"});
}

Status FirstOf(std::initializer_list<Status> statuses) {
  Status first;
  for (const Status& status : statuses) first.Update(status);
  return first;
}

void AddArrivalFields(ArrivalSettings& arrivals, size_t position,
                      std::vector<Field>& fields) {
  const Type<Duration> positive = TimeSpan(Duration::Nanos(1));
  fields.insert(
      fields.begin() + static_cast<ptrdiff_t>(position),
      {
          {"period", arrivals.period, positive,
           "Periodic arrivals: the time between them."},
          {"jitter", arrivals.jitter, TimeSpan(),
           "Each periodic arrival is late by a uniform random time up to "
           "this."},
          {"mean_interval", arrivals.mean_interval, positive,
           "Poisson arrivals: the mean time between them."},
          {"times", arrivals.times, AbsolutePath(),
           "Recorded arrivals: a CSV file with a column `time`."},
          {"start", arrivals.start, TimeSpan(),
           "The first periodic arrival, otherwise after one period; or a delay "
           "of all Poisson or recorded ones."},
          {"count", arrivals.count, Integer64(0, INT64_MAX),
           "Arrivals stop after this many."},
          {"seed", arrivals.seed, Integer64(0, INT64_MAX),
           "Stands in for the entry's name in seeding its random arrivals."},
      });
}

Status CheckArrivals(ArrivalSettings& arrivals) {
  const bool recorded = !arrivals.times.empty();
  if (arrivals.period.has_value() + arrivals.mean_interval.has_value() +
          recorded >
      1) {
    return Fault(recorded ? "times" : "mean_interval",
                 " is a second kind of arrival; keep one of period, "
                 "mean_interval and times");
  }
  if (arrivals.jitter > arrivals.period) {
    return Fault("jitter needs a period that is at least as long");
  }
  if (arrivals.seed && !arrivals.jitter && !arrivals.mean_interval) {
    return Fault("seed needs something random: jitter or mean_interval");
  }
  if (!arrivals.any() && (arrivals.start || arrivals.count)) {
    return Fault(arrivals.start ? "start" : "count",
                 " needs one of period, mean_interval and times");
  }
  if (recorded) {
    StatusOr<std::vector<Duration>> times = ReadTimes(arrivals.times);
    if (!times.ok()) return Fault("times: ", times.status().message());
    arrivals.recorded =
        std::make_shared<const std::vector<Duration>>(*std::move(times));
  }
  return OkStatus();
}

Status CheckCores(const char* key, const std::vector<int>& cores, int count) {
  if (cores.empty() || cores.back() < count) return OkStatus();
  return Fault(key, " names core ", cores.back(),
               ", but the target's cores are 0 to ", count - 1);
}

}  // namespace rtshim::schema
