// The [bus], [memory] and [energy] sections.

#include <absl/strings/ascii.h>
#include <absl/strings/charconv.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/strip.h>

#include <array>
#include <cmath>

#include "base/text.h"
#include "target/schema/document.h"
#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

struct Prefix {
  const char* letters;
  double factor;
};

// A number, a prefix and `unit`; zero needs no unit.
Type<double> Quantity(const char* description, const char* unit,
                      const std::vector<Prefix>& prefixes, double least,
                      double most) {
  return {[=] { return description; },
          [=](const std::string& text, const Context&) -> StatusOr<double> {
            double number = -1;
            const char* const end = text.data() + text.size();
            const std::string rest =
                absl::AsciiStrToLower(absl::StripAsciiWhitespace(std::string(
                    absl::from_chars(text.data(), end, number).ptr, end)));
            if (number == 0 && rest.empty()) return 0.0;
            for (const auto& [letters, factor] : prefixes) {
              const double value = number * factor;
              if (rest == letters + absl::AsciiStrToLower(unit) &&
                  (value == 0 || (value >= least && value <= most))) {
                return value;
              }
            }
            return Failure(absl::StrCat(Quoted(text), " is not ", description));
          },
          [=](double value) {
            return Value(
                value == 0 ? "0" : absl::StrCat(TomlNumber(value), " ", unit));
          }};
}

Type<int64_t> Bandwidth() {
  const std::vector<Prefix> prefixes = {
      {"", 1},     {"k", 1e3},     {"m", 1e6},     {"g", 1e9},
      {"t", 1e12}, {"ki", 0x1p10}, {"mi", 0x1p20}, {"gi", 0x1p30}};
  Type<double> real = Quantity("a rate such as `3.2 GB/s`, from 1 kB/s; or 0",
                               "B/s", prefixes, 1e3, 1e15);
  return {real.describe,
          [parse = real.parse](const std::string& text,
                               const Context& context) -> StatusOr<int64_t> {
            const StatusOr<double> rate = parse(text, context);
            if (!rate.ok()) return rate.status();
            return std::llround(*rate);
          },
          [](int64_t rate) {
            if (rate == 0) return Value("0");
            return Value(rate % 1'000'000 == 0
                             ? absl::StrCat(rate / 1'000'000, " MB/s")
                             : absl::StrCat(rate, " B/s"));
          }};
}

Type<double> Small(const char* description, const char* unit) {
  const std::vector<Prefix> prefixes = {{"", 1},     {"m", 1e-3}, {"u", 1e-6},
                                        {"µ", 1e-6}, {"n", 1e-9}, {"p", 1e-12}};
  return Quantity(description, unit, prefixes, 0, 1e6);
}

Table ChannelTable(ChannelSettings& channel) {
  return {{
      {"latency", channel.latency, TimeSpan(Duration(), Duration::Millis(1)),
       "What it adds to a miss in the last cache, when it is free."},
      {"bandwidth", channel.bytes_per_second, Bandwidth(),
       "Transfers queue for it. 0 is unlimited."},
  }};
}

Table EnergyTable(Target& target) {
  EnergySettings& energy = target.energy;
  const Type<double> power = Small("a power such as `250 mW`", "W");
  const Type<double> event = Small("an energy such as `20 pJ`", "J");
  return {{
      {"board", energy.board, power, "Drawn all the time."},
      {"core_idle", energy.core_idle, power, "Drawn by each idle core."},
      {"core_busy", energy.core_busy, power, "Drawn by each other core."},
      {"instruction", energy.instruction, event,
       "One instruction, with its fetch."},
      {"l1d_access", energy.l1d_access, event, "One load or store."},
      {"l2_access", energy.l2_access, event,
       "One access to the L2, or one write-back into it."},
      {"l3_access", energy.l3_access, event, "The same for the L3."},
      {"memory_access", energy.memory_access, event,
       "One transfer to or from memory."},
  }};
}

}  // namespace

Section BusSection(Target& target) {
  return SingleSection(
      "bus", "The one link between the last caches and the memory.", target,
      [](Target& target) { return ChannelTable(target.memory.bus); });
}

Section MemorySection(Target& target) {
  return SingleSection(
      "memory", "Main memory, behind the caches.", target,
      [](Target& target) { return ChannelTable(target.memory.memory); });
}

Section EnergySection(Target& target) {
  return SingleSection("energy",
                       "With any of these, the report has `energy_joules`.",
                       target, EnergyTable);
}

}  // namespace rtshim::schema
