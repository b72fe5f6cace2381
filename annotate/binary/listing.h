// What `rtshim annotate` prints: blocks, delays and memory operands.

#ifndef RTSHIM_ANNOTATE_BINARY_LISTING_H_
#define RTSHIM_ANNOTATE_BINARY_LISTING_H_

#include <ostream>
#include <string>
#include <vector>

#include "base/status.h"

namespace rtshim::annotate {

inline constexpr int kListingFormat = 1;

struct ListingRequest {
  // A target's ELF file, or a host's that rtshim-cc built.
  std::string path;
  std::string target;  // Empty for the one it was built for, or the default.
  std::vector<std::string> overrides;
  std::vector<std::string> functions;  // Empty for all.
  bool json = false;
};

Status WriteListing(const ListingRequest& request, std::ostream& out);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_BINARY_LISTING_H_
