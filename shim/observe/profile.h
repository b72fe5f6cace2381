// Where the target's time went, by function and by source line.
//
// Inlined code counts for the function that it was written in, but the code of
// system headers for the line that uses it. A library function is a function of
// its own, and its time is also part of the line that calls it.

#ifndef RTSHIM_SHIM_OBSERVE_PROFILE_H_
#define RTSHIM_SHIM_OBSERVE_PROFILE_H_

#include <compare>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "base/time.h"
#include "target/calibration/tally.h"

namespace rtshim {

class Profile {
 public:
  struct Entry {
    std::string name;  // FILE:LINE for a line.
    int64_t time_ns = 0;
    int64_t instructions = 0;
  };

  Profile() = default;
  Profile(const Tally& tally, Frequency clock);

  // The most costly first.
  std::vector<Entry> Functions() const;
  std::vector<Entry> Lines() const;

  std::string Callgrind(const std::string& command) const;

 private:
  struct Position {
    std::string file;
    std::string function;
    int line;
    std::string callee;  // Empty for the line's own code.

    auto operator<=>(const Position&) const = default;
  };

  struct Cost {
    double nanoseconds = 0;
    double instructions = 0;
    int64_t count = 0;
  };

  std::vector<Entry> SumBy(std::string (*name_of)(const Position&)) const;

  std::map<Position, Cost> costs_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_OBSERVE_PROFILE_H_
