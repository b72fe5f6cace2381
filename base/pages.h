// The size of a page of memory, which the host and every target share.

#ifndef RTSHIM_BASE_PAGES_H_
#define RTSHIM_BASE_PAGES_H_

#include <concepts>
#include <cstdint>

namespace rtshim {

inline constexpr int64_t kPage = 4096;

// Rounds a size or an address up.
template <std::integral T>
constexpr T WholePages(T bytes) {
  return (bytes + kPage - 1) & -kPage;
}

}  // namespace rtshim

#endif  // RTSHIM_BASE_PAGES_H_
