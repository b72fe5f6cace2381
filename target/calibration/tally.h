// How often each piece of a rebuilt program ran, and what it was charged.
// annotate/abi/abi.h explains modules, places, segments and call sites.

#ifndef RTSHIM_TARGET_CALIBRATION_TALLY_H_
#define RTSHIM_TARGET_CALIBRATION_TALLY_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rtshim {

struct Tally {
  struct Place {
    std::string function;
    std::string file;
    int line = 0;
    int inlined_at = -1;  // An earlier place.
  };

  // A segment or a call site.
  struct Item {
    int place = 0;
    int64_t count = 0;
    double instructions = 0;  // Of one pass; a call's mean.
    double cycles = 0;
    bool spins = false;    // How often it runs depends on the other threads.
    std::string callee{};  // Empty for a segment.
  };

  struct Function {
    std::string symbol;
    std::vector<Item> items{};  // Segments, then call sites.
  };

  struct Module {
    std::string source;
    uint64_t fingerprint = 0;
    std::vector<Place> places{};
    std::vector<Function> functions{};
  };

  std::vector<Module> modules;
};

std::string TallyText(const Tally& tally);
std::optional<Tally> ParseTally(std::string_view text);

}  // namespace rtshim

#endif  // RTSHIM_TARGET_CALIBRATION_TALLY_H_
