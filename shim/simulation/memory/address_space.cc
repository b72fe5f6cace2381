#include "shim/simulation/memory/address_space.h"

#include <algorithm>
#include <iterator>

#include "base/pages.h"

namespace rtshim {
namespace {

// The first region that ends after `address`.
auto From(auto& regions, uint64_t address) {
  const auto next = regions.upper_bound(address);
  return next != regions.begin() && std::prev(next)->second.end > address
             ? std::prev(next)
             : next;
}

// The part of the window that lies between `begin` and `end`.
AddressWindow Clip(const AddressWindow& window, uint64_t begin, uint64_t end) {
  begin = std::max(begin, window.begin);
  end = std::min(end, window.begin + window.size);
  return {begin, end - begin, window.target + (begin - window.begin)};
}

// Into the target's addresses, cut where they start again.
AddressWindow Fold(AddressWindow window, uint64_t address) {
  const uint64_t place =
      (window.target + (address - window.begin)) % AddressSpace::kSize;
  window = Clip(window, address - std::min(address, place),
                address + (AddressSpace::kSize - place));
  window.target %= AddressSpace::kSize;
  return window;
}

}  // namespace

AddressWindow AddressSpace::Translate(uint64_t address) {
  // No program owns such an address, but one may try it and catch the fault.
  if (address >> 62 != 0) return {address, 1, 0};
  const auto variables = From(variables_, address);
  if (variables != variables_.end() && variables->first <= address) {
    const auto& [begin, region] = *variables;
    return Fold({begin, region.end - begin, *region.target}, address);
  }
  auto mapping = From(mappings_, address);
  if (mapping == mappings_.end() || mapping->first > address) {
    // What the dynamic linker mapped before the runtime could see it.
    const uint64_t page = address / kPage * kPage;
    const uint64_t begin = mapping == mappings_.begin()
                               ? page
                               : std::max(page, std::prev(mapping)->second.end);
    const uint64_t end = mapping == mappings_.end()
                             ? page + kPage
                             : std::min(page + kPage, mapping->first);
    mapping = mappings_.insert({begin, {end, {}}}).first;
  }
  auto& [begin, region] = *mapping;
  if (!region.target) {
    region.target = Allocate(region.end - begin);
    region.allocated = true;
  }
  return Fold(
      Clip({begin, region.end - begin, *region.target},
           variables == variables_.begin() ? 0
                                           : std::prev(variables)->second.end,
           variables == variables_.end() ? region.end : variables->first),
      address);
}

void AddressSpace::AddVariables(const AddressWindow& variables) {
  const uint64_t end = variables.begin + variables.size;
  const auto next = From(variables_, variables.begin);
  if (variables.size == 0 || (next != variables_.end() && next->first < end))
    return;
  variables_.insert(next, {variables.begin, {end, variables.target}});
}

void AddressSpace::Map(uint64_t begin, uint64_t size,
                       std::optional<uint64_t> target) {
  if (size == 0) return;
  Cut(mappings_, begin, begin + size);
  mappings_.insert({begin, {begin + size, target}});
}

bool AddressSpace::Unmap(uint64_t begin, uint64_t size) {
  const bool had_variables = Cut(variables_, begin, begin + size);
  return Cut(mappings_, begin, begin + size) || had_variables;
}

const char* AddressSpace::NameOf(uint64_t place) {
  if (place - kHeap < kLongestHeap) return "(heap)";
  return place >= kStackTop - kLongestStack ? "(main stack)"
                                            : "(mapped memory)";
}

bool AddressSpace::Cut(Regions& regions, uint64_t begin, uint64_t end) {
  bool was_placed = false;
  for (auto at = From(regions, begin);
       at != regions.end() && at->first < end;) {
    const auto [start, region] = *at;
    at = regions.erase(at);
    const auto target_of = [&](uint64_t address) {
      return region.target ? std::optional(*region.target + (address - start))
                           : std::nullopt;
    };
    was_placed |= region.target.has_value();
    if (region.allocated) {
      Free(*target_of(std::max(start, begin)),
           *target_of(std::min(region.end, end)));
    }
    if (start < begin)
      regions.insert({start, {begin, region.target, region.allocated}});
    if (end < region.end)
      regions.insert({end, {region.end, target_of(end), region.allocated}});
  }
  return was_placed;
}

// The last hole is larger than all of the host's addresses.
uint64_t AddressSpace::Allocate(uint64_t size) {
  size = WholePages(size);
  const auto hole = std::ranges::find_if(holes_, [&](const auto& range) {
    return range.first - range.second >= size;
  });
  const auto [end, begin] = *hole;
  holes_.erase(hole);
  if (end - size > begin) holes_[end - size] = begin;
  return end - size;
}

void AddressSpace::Free(uint64_t begin, uint64_t end) {
  if (const auto below = holes_.extract(begin)) begin = below.mapped();
  const auto lower = holes_.lower_bound(end);
  if (lower != holes_.begin() && std::prev(lower)->second == end) {
    end = std::prev(lower)->first;
  }
  holes_[end] = begin;
}

}  // namespace rtshim
