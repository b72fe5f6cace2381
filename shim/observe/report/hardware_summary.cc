
#include "shim/observe/report/hardware_summary.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "base/units.h"
#include "shim/observe/report/table.h"

namespace rtshim {
namespace {

constexpr size_t kMostRows = 24;

// Each gives "-" for what the probe does not have.
class Cells {
 public:
  explicit Cells(const Probe& probe) : probe_(probe) {}

  std::string Count(const char* name) const {
    const int64_t* count = Find(probe_.counts(), name);
    return count != nullptr ? absl::StrCat(*count) : "-";
  }
  std::string Utilisation() const {
    const Level* level = Find(probe_.levels(), "utilisation");
    return level != nullptr ? absl::StrFormat("%.1f%%", level->Mean() * 100)
                            : "-";
  }
  std::string Queue() const {
    const Level* level = Find(probe_.levels(), "queue_length");
    return level != nullptr ? absl::StrFormat("%.2f", level->Mean()) : "-";
  }
  std::string Mean(const char* name) const {
    return Of(name, &Histogram::mean);
  }
  std::string Largest(const char* name) const {
    return Of(name, &Histogram::largest);
  }
  std::string Confidence(const char* name) const {
    const Series* series = Find(probe_.all_series(), name);
    const auto interval =
        series != nullptr ? series->Confidence() : std::nullopt;
    return interval ? FormatDuration(*interval) : "-";
  }

 private:
  template <typename T>
  static const T* Find(const Probe::Named<T>& all, const char* name) {
    for (const auto& [known, value] : all) {
      if (known == name) return &value;
    }
    return nullptr;
  }

  std::string Of(const char* name,
                 Duration (Histogram::*figure)() const) const {
    const Series* series = Find(probe_.all_series(), name);
    if (series == nullptr || series->histogram().count() == 0) return "-";
    return FormatDuration((series->histogram().*figure)());
  }

  const Probe& probe_;
};

std::string Group(const Probes& probes, const char* group, Table::Row heading,
                  Table::Row (*cells)(const Cells&)) {
  Table table(std::move(heading));
  size_t rows = 0;
  for (const Probe& probe : probes.all()) {
    if (probe.group() != group || ++rows > kMostRows) continue;
    Table::Row row = cells(Cells(probe));
    row.insert(row.begin(), probe.name());
    table.Add(row);
  }
  if (rows <= kMostRows) return table.Render();
  return absl::StrCat(table.Render(), "  and ", rows - kMostRows,
                      " more, which --report lists\n");
}

// Devices differ too much for a table.
std::string Devices(const Probes& probes) {
  std::string text;
  for (const Probe& probe : probes.all()) {
    if (probe.group() != "devices") continue;
    std::string counts;
    for (const auto& [name, count] : probe.counts()) {
      if (count == 0) continue;
      absl::StrAppend(&counts, counts.empty() ? "" : ", ", name, " ", count);
    }
    absl::StrAppend(&text, "  device ", probe.name(), ": ",
                    counts.empty() ? "not used" : counts, "\n");
  }
  return text.empty() ? text : "\n" + text;
}

std::string Backplane(const std::optional<Port::Figures>& figures) {
  if (!figures) return "";
  return absl::StrFormat(
      "\n  backplane: update period %s, %d null messages; virtual time per "
      "host "
      "time %.3g measured, %.3g predicted\n",
      FormatDuration(figures->update_period), figures->null_messages,
      figures->measured_speed, figures->predicted_speed);
}

}  // namespace

std::string HardwareSummary(Platform* platform) {
  if (platform == nullptr || platform->board() == nullptr) return "";
  const Probes& probes = platform->board()->around().probes;
  return absl::StrCat(
      Group(probes, "interrupts",
            {"interrupt", "raised", "lost", "to handler", "largest",
             "to program", "largest"},
            [](const Cells& c) -> Table::Row {
              return {c.Count("raised"),         c.Count("lost"),
                      c.Mean("entry_latency"),   c.Largest("entry_latency"),
                      c.Mean("program_latency"), c.Largest("program_latency")};
            }),
      Group(probes, "buses",
            {"bus", "transfers", "bytes", "busy", "latency", "largest"},
            [](const Cells& c) -> Table::Row {
              return {c.Count("transfers"), c.Count("bytes"), c.Utilisation(),
                      c.Mean("latency"), c.Largest("latency")};
            }),
      Group(
          probes, "resources",
          {"resource", "served", "dropped", "busy", "queue", "wait", "largest"},
          [](const Cells& c) -> Table::Row {
            return {c.Count("served"), c.Count("dropped"), c.Utilisation(),
                    c.Queue(),         c.Mean("wait"),     c.Largest("wait")};
          }),
      Group(probes, "workloads",
            {"workload", "arrived", "completed", "dropped", "latency", "+/-",
             "largest"},
            [](const Cells& c) -> Table::Row {
              return {c.Count("arrived"),      c.Count("completed"),
                      c.Count("dropped"),      c.Mean("latency"),
                      c.Confidence("latency"), c.Largest("latency")};
            }),
      Devices(probes), Backplane(platform->backplane()));
}

}  // namespace rtshim
