#include "hal/engine/probes.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <fnmatch.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace rtshim {
namespace {

constexpr size_t kLeastBatches = 32;
constexpr double kStudentT = 2.04;  // Two-sided 95%, 31 degrees of freedom.

std::string Nanos(Duration time) {
  const int64_t picos = time.picos() % 1000;
  return picos == 0 ? absl::StrCat(time.nanos())
                    : absl::StrFormat("%d.%03d", time.nanos(), picos);
}

template <typename T, typename... Arguments>
T& FindOrAdd(Probe::Named<T>& all, const std::string& name,
             Arguments&&... arguments) {
  for (auto& [known, value] : all) {
    if (known == name) return value;
  }
  return all
      .emplace_back(std::piecewise_construct, std::tuple(name),
                    std::forward_as_tuple(arguments...))
      .second;
}

}  // namespace

Level::Level(Probes& probes, const std::string& path, int64_t scale)
    : probes_(probes),
      traced_as_(probes.TracedAs(path)),
      scale_(static_cast<double>(scale)),
      since_(probes.start_) {}

double Level::Uncounted() const {
  return static_cast<double>(
      std::max<int64_t>((probes_.timeline_.now() - since_).picos(), 0));
}

void Level::Set(int64_t value) {
  if (value == value_) return;
  if (const double time = Uncounted(); time > 0) {
    const auto held = static_cast<double>(value_);
    sum_ += held * time;
    square_sum_ += held * held * time;
    largest_ = std::max(largest_, value_);
    since_ = probes_.timeline_.now();
  }
  value_ = value;
  if (!traced_as_.empty()) {
    probes_.Trace(traced_as_,
                  scale_ == 1
                      ? absl::StrCat(value)
                      : absl::StrCat(static_cast<double>(value) / scale_));
  }
}

void Level::AddPulses(Duration length) {
  if (probes_.timeline_.now() < probes_.start_) return;
  sum_ += static_cast<double>(length.picos());
  square_sum_ += static_cast<double>(length.picos());
}

double Level::Moment(double sum, int power) const {
  const Duration span = probes_.timeline_.now() - probes_.start_;
  if (span <= Duration()) return 0;
  return (sum + std::pow(value_, power) * Uncounted()) /
         static_cast<double>(span.picos()) / std::pow(scale_, power);
}

double Level::Deviation() const {
  return std::sqrt(std::max(Moment(square_sum_, 2) - Mean() * Mean(), 0.0));
}

double Level::Largest() const {
  return static_cast<double>(std::max(largest_, value_)) / scale_;
}

Series::Series(Probes& probes, const std::string& path)
    : probes_(probes), traced_as_(probes.TracedAs(path)) {}

void Series::AddSince(Time start) { Add(probes_.timeline_.now() - start); }

void Series::Add(Duration value) {
  if (!traced_as_.empty()) probes_.Trace(traced_as_, Nanos(value));
  if (probes_.timeline_.now() < probes_.start_) return;
  histogram_.Add(value);
  open_sum_ += static_cast<double>(value.picos());
  if (++open_count_ < batch_size_) return;
  open_count_ = 0;
  batch_sums_.push_back(std::exchange(open_sum_, 0));
  if (batch_sums_.size() < 2 * kLeastBatches) return;
  for (size_t i = 0; i < kLeastBatches; ++i) {
    batch_sums_[i] = batch_sums_[2 * i] + batch_sums_[2 * i + 1];
  }
  batch_sums_.resize(kLeastBatches);
  batch_size_ *= 2;
}

std::optional<Duration> Series::Confidence() const {
  if (batch_sums_.size() < kLeastBatches) return std::nullopt;
  const auto batches = static_cast<double>(batch_sums_.size());
  const double mean =
      std::accumulate(batch_sums_.begin(), batch_sums_.end(), 0.0) / batches;
  double squares = 0;
  for (const double sum : batch_sums_) squares += (sum - mean) * (sum - mean);
  return Duration::Picos(static_cast<int64_t>(
      kStudentT * std::sqrt(squares / (batches - 1) / batches) /
      static_cast<double>(batch_size_)));
}

int64_t& Probe::count(const std::string& name) {
  return FindOrAdd(counts_, name, 0);
}

Level& Probe::level(const std::string& name, int64_t scale) {
  return FindOrAdd(levels_, name, probes_,
                   absl::StrCat(group_, ".", name_, ".", name), scale);
}

Series& Probe::series(const std::string& name) {
  return FindOrAdd(series_, name, probes_,
                   absl::StrCat(group_, ".", name_, ".", name, "_ns"));
}

Probes::Probes(ProbeSettings settings, const Timeline& timeline)
    : settings_(std::move(settings)),
      timeline_(timeline),
      start_(Time() + settings_.warm_up) {
  if (settings_.trace.empty()) return;
  trace_.emplace(settings_.trace);
  trace_->Append("# rtshim-probes 1\ntime_ns,probe,value\n");
}

Probe& Probes::At(const std::string& group, const std::string& name) {
  for (Probe& probe : probes_) {
    if (probe.name() == name && probe.group() == group) return probe;
  }
  return probes_.emplace_back(*this, group, name);
}

Status Probes::CheckTrace() const {
  return trace_ ? trace_->Check() : OkStatus();
}

Status Probes::FlushTrace() { return trace_ ? trace_->Flush() : OkStatus(); }

std::string Probes::TracedAs(const std::string& path) const {
  const auto matches = [&](const std::string& pattern) {
    return fnmatch(pattern.c_str(), path.c_str(), 0) == 0;
  };
  const bool wanted = settings_.traced.empty() ||
                      std::ranges::any_of(settings_.traced, matches);
  return trace_ && wanted ? path : "";
}

void Probes::Trace(const std::string& path, const std::string& value) {
  trace_->Append(absl::StrCat(Nanos(timeline_.now().since_start()), ",", path,
                              ",", value, "\n"));
}

}  // namespace rtshim
