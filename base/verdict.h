// The words of a run's verdict, which the runtime and the commands share.
// Scripts rely on the names, so none of them may change.

#ifndef RTSHIM_BASE_VERDICT_H_
#define RTSHIM_BASE_VERDICT_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

#include "base/status.h"

namespace rtshim {

// A later one is worse.
enum class Verdict : uint8_t { kMet, kUnknown, kMissed };

inline constexpr std::array kVerdictNames = {"met", "unknown", "missed"};

constexpr const char* NameOf(Verdict verdict) {
  return kVerdictNames[static_cast<size_t>(verdict)];
}

// The exit status of --check.
constexpr int StatusOf(Verdict verdict) {
  return std::array{0, 121, 122}[static_cast<size_t>(verdict)];
}

// What stands in the way of "met".
enum class Doubt : uint8_t {
  // Something that rtshim does not time.
  kDefaultCost,
  kAverageCost,
  kEstimatedFunction,
  kTargetOnlyCode,
  kHostTime,
  kFreeCode,
  kDiskIo,
  kNetworkIo,
  // Something that it has not checked.
  kOverloadedLoop,
  kUnclearJob,
  kNoJob,
  kNoDeadline,
  kChildProcess,
  kProgramFailed,
};

inline constexpr size_t kDoubts =
    static_cast<size_t>(Doubt::kProgramFailed) + 1;

const char* IdOf(Doubt doubt);
const char* RemedyOf(Doubt doubt);

class DoubtSet {
 public:
  void Add(Doubt doubt) { bits_ |= Bit(doubt); }
  void Add(DoubtSet others) { bits_ |= others.bits_; }
  bool Has(Doubt doubt) const { return (bits_ & Bit(doubt)) != 0; }
  bool empty() const { return bits_ == 0; }

 private:
  static uint32_t Bit(Doubt doubt) { return 1U << static_cast<int>(doubt); }

  uint32_t bits_ = 0;
};

// Ids, in any letter case, between commas or white space.
StatusOr<DoubtSet> ParseDoubts(const std::string& ids);

// A share of a deadline in percent, from 0 to below 100: "20", "12.5%".
StatusOr<double> ParseMargin(const std::string& text);

}  // namespace rtshim

#endif  // RTSHIM_BASE_VERDICT_H_
