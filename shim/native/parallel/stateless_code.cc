
#include "shim/native/parallel/stateless_code.h"

#include <dlfcn.h>
#include <link.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <string_view>

namespace rtshim {
namespace {

constexpr std::array kLibcFunctions = {"__ctype_b_loc",
                                       "__ctype_tolower_loc",
                                       "__ctype_toupper_loc",
                                       "__errno_location",
                                       "memchr",
                                       "memcmp",
                                       "memcpy",
                                       "memmove",
                                       "memset",
                                       "pthread_getspecific",
                                       "pthread_self",
                                       "rand_r",
                                       "strchr",
                                       "strcmp",
                                       "strcpy",
                                       "strlen",
                                       "strncmp",
                                       "strncpy"};

// They call replaced functions, which return into them.
constexpr std::array kStandardLibraryFunctions = {
    "_ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE",
    "_ZNSt18condition_variable10notify_oneEv",
    "_ZNSt18condition_variable10notify_allEv",
    "_ZNSt6chrono3_V212steady_clock3nowEv",
    "_ZNSt6chrono3_V212system_clock3nowEv"};

// A failed dlsym() would call malloc, and move the program's addresses.
bool HasStandardLibrary() {
  for (const link_map* map = _r_debug.r_map; map != nullptr;
       map = map->l_next) {
    if (std::string_view(map->l_name).ends_with("/libstdc++.so.6")) return true;
  }
  return false;
}

}  // namespace

StatelessCode::StatelessCode() {
  dl_find_object maths{};
  if (_dl_find_object(dlsym(RTLD_NEXT, "sin"), &maths) == 0) {
    ranges_.emplace_back(maths.dlfo_map_start, maths.dlfo_map_end);
  }
  for (const char* name : kLibcFunctions) {
    const auto* entry = static_cast<const char*>(dlsym(RTLD_NEXT, name));
    ranges_.emplace_back(entry, entry + 1);
  }
  for (const char* name : kStandardLibraryFunctions) {
    if (!HasStandardLibrary()) break;
    const auto* entry = static_cast<const char*>(dlsym(RTLD_DEFAULT, name));
    Dl_info info{};
    void* symbol = nullptr;
    if (dladdr1(entry, &info, &symbol, RTLD_DL_SYMENT) != 0 &&
        symbol != nullptr) {
      ranges_.emplace_back(entry,
                           entry + static_cast<Elf64_Sym*>(symbol)->st_size);
    }
  }
  std::ranges::sort(ranges_);
}

bool StatelessCode::Contains(const void* address) const {
  const auto after = std::ranges::upper_bound(
      ranges_, address, {}, [](const auto& range) { return range.first; });
  return after != ranges_.begin() && address < std::prev(after)->second;
}

}  // namespace rtshim
