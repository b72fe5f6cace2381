
#include "shim/linux/devices/mappings.h"

#include <sys/mman.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <utility>

#include "base/host/call.h"
#include "base/pages.h"

namespace rtshim {
namespace {

RegisterMapping Part(RegisterMapping whole, int64_t begin, int64_t end) {
  begin = std::max(begin, whole.begin);
  return {begin, std::min(end, whole.end), whole.protection, whole.device,
          whole.offset + begin - whole.begin};
}

}  // namespace

std::vector<RegisterMapping> RegisterMappings::Cut(int64_t begin,
                                                   int64_t size) {
  const int64_t end = WholePages(begin + size);
  std::vector<RegisterMapping> inside;
  const auto add = [](std::vector<RegisterMapping>& to, RegisterMapping part) {
    if (part.begin < part.end) to.push_back(part);
  };
  for (const RegisterMapping& old : std::exchange(mappings_, {})) {
    add(mappings_, Part(old, old.begin, begin));
    add(inside, Part(old, begin, end));
    add(mappings_, Part(old, end, old.end));
  }
  return inside;
}

// Puts the memory of `device`, which would begin at `base`, into `mapping`.
void RegisterMappings::Expose(const RegisterMapping& mapping, Device& device,
                              int64_t base) {
  const RegisterMapping part =
      Part(mapping, base, base + device.settings().size);
  const int64_t size = part.end - part.begin;
  if (size <= 0) return;
  // With no old size, this makes a second mapping of the same pages.
  if (host::Call(SYS_mremap, device.memory() + (part.begin - base), 0, size,
                 MREMAP_MAYMOVE | MREMAP_FIXED, part.begin) < 0) {
    return;
  }
  host::Call(SYS_mprotect, part.begin, size, mapping.protection);
  Cut(part.begin, size);
}

const RegisterMapping* RegisterMappings::At(int64_t address) const {
  for (const RegisterMapping& mapping : mappings_) {
    if (mapping.begin <= address && address < mapping.end) return &mapping;
  }
  return nullptr;
}

bool RegisterMappings::Overlap(int64_t begin, int64_t size) const {
  return std::ranges::any_of(mappings_, [&](const RegisterMapping& mapping) {
    return begin < mapping.end && mapping.begin - begin < size;
  });
}

int64_t RegisterMappings::Map(Board& board, RegisterMapping wanted, int flags) {
  const int64_t size = WholePages(wanted.end - wanted.begin);
  if (size <= 0 || wanted.offset < 0 || wanted.offset % kPage != 0 ||
      (wanted.device != nullptr &&
       wanted.offset > WholePages(wanted.device->settings().size) - size)) {
    return -EINVAL;
  }
  const int placement = flags & (MAP_FIXED | MAP_FIXED_NOREPLACE | MAP_32BIT);
  const int64_t address = host::Call(
      SYS_mmap, wanted.begin, size, PROT_NONE,
      placement | MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (address < 0) return address;
  Cut(address, size);
  wanted.begin = address;
  wanted.end = address + size;
  mappings_.push_back(wanted);
  for (const auto& device : board.devices()) {
    const std::optional<int64_t> start =
        wanted.device == nullptr        ? device->settings().address
        : wanted.device == device.get() ? std::optional<int64_t>(0)
                                        : std::nullopt;
    if (start && device->memory() != nullptr) {
      Expose(wanted, *device, address - wanted.offset + *start);
    }
  }
  return address;
}

int64_t RegisterMappings::Protect(int64_t begin, int64_t size, int protection) {
  const int64_t error = host::Call(SYS_mprotect, begin, size, protection);
  if (error != 0) return error;
  for (RegisterMapping part : Cut(begin, size)) {
    host::Call(SYS_mprotect, part.begin, part.end - part.begin, PROT_NONE);
    part.protection = protection;
    mappings_.push_back(part);
  }
  return 0;
}

}  // namespace rtshim
