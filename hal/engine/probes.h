// What is measured of the hardware.
//
// Each part has a Probe, which holds its counts, levels and series by name; the
// report lists whatever it finds there. Levels and series leave out the
// warm-up, and can also write each change or sample to one trace.

#ifndef RTSHIM_HAL_ENGINE_PROBES_H_
#define RTSHIM_HAL_ENGINE_PROBES_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "base/host/files.h"
#include "base/status.h"
#include "base/time.h"
#include "hal/engine/histogram.h"
#include "hal/engine/timeline.h"
#include "target/hardware_settings.h"

namespace rtshim {

class Probes;

// A quantity that holds between changes, such as a queue's length. Its
// statistics are weighted by time, and reported as fractions of `scale`.
class Level {
 public:
  Level(Probes& probes, const std::string& path, int64_t scale);

  int64_t value() const { return value_; }
  void Set(int64_t value);
  void Add(int64_t change) { Set(value_ + change); }
  // Counts `length` at 1 in place of 0, without tracing it.
  void AddPulses(Duration length);

  double Mean() const { return Moment(sum_, 1); }
  double Deviation() const;
  double Largest() const;

 private:
  // The time at the present value that is not yet in the sums.
  double Uncounted() const;
  double Moment(double sum, int power) const;

  Probes& probes_;
  const std::string traced_as_;
  const double scale_;
  int64_t value_ = 0;
  int64_t largest_ = 0;
  Time since_;
  double sum_ = 0;
  double square_sum_ = 0;
};

// A series of durations, such as latencies.
class Series {
 public:
  Series(Probes& probes, const std::string& path);

  void Add(Duration value);
  void AddSince(Time start);

  const Histogram& histogram() const { return histogram_; }
  // Half the width of the mean's 95% confidence interval. Successive values in
  // a queue are correlated, so it comes from the means of 32 to 63 batches.
  std::optional<Duration> Confidence() const;

 private:
  Probes& probes_;
  const std::string traced_as_;
  Histogram histogram_;
  std::vector<double> batch_sums_;
  int64_t batch_size_ = 1;
  int64_t open_count_ = 0;
  double open_sum_ = 0;
};

class Probe {
 public:
  template <typename T>
  using Named = std::deque<std::pair<std::string, T>>;

  Probe(Probes& probes, std::string group, std::string name)
      : probes_(probes), group_(std::move(group)), name_(std::move(name)) {}

  // Each is made at its first mention, and stays where it is.
  int64_t& count(const std::string& name);
  Level& level(const std::string& name, int64_t scale = 1);
  Series& series(const std::string& name);

  const std::string& group() const { return group_; }
  const std::string& name() const { return name_; }
  const Named<int64_t>& counts() const { return counts_; }
  const Named<Level>& levels() const { return levels_; }
  const Named<Series>& all_series() const { return series_; }

 private:
  Probes& probes_;
  const std::string group_;
  const std::string name_;
  Named<int64_t> counts_;
  Named<Level> levels_;
  Named<Series> series_;
};

class Probes {
 public:
  Probes(ProbeSettings settings, const Timeline& timeline);

  // `group` is the section of the target: "interrupts", "buses" and so on.
  Probe& At(const std::string& group, const std::string& name);
  const std::deque<Probe>& all() const { return probes_; }

  Status CheckTrace() const;
  Status FlushTrace();

 private:
  friend class Level;
  friend class Series;

  // `path` if that is to be traced, otherwise nothing.
  std::string TracedAs(const std::string& path) const;
  void Trace(const std::string& path, const std::string& value);

  const ProbeSettings settings_;
  const Timeline& timeline_;
  const Time start_;
  std::optional<host::AppendedFile> trace_;
  std::deque<Probe> probes_;
};

}  // namespace rtshim

#endif  // RTSHIM_HAL_ENGINE_PROBES_H_
