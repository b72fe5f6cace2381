#include "shim/simulation/memory/target_image.h"

#include <algorithm>
#include <span>
#include <utility>

namespace rtshim {
namespace {

// Above the heap, and each a few pages out of step with the one before.
constexpr uint64_t kFirstLibrary = uint64_t{1} << 34;
constexpr uint64_t kLibraryStep = (1 << 22) + (3 << 12);

constexpr uint64_t kLongestPadding = 64;

// Neighbours that lie alike on host and target become one window, so that code
// which goes from one to the other stays quick.
void AddRuns(std::vector<AddressWindow> variables, AddressSpace& space) {
  std::ranges::sort(variables, {}, [](const AddressWindow& window) {
    return std::pair(window.begin, window.target);
  });
  AddressWindow run;
  for (const AddressWindow& next : variables) {
    const uint64_t distance = next.begin - run.begin;
    if (run.size > 0 && next.target - run.target == distance &&
        distance - run.size < kLongestPadding) {
      run.size = distance + next.size;
    } else {
      space.AddVariables(run);
      run = next;
    }
  }
  space.AddVariables(run);
}

}  // namespace

std::vector<uint64_t> TargetImage::Link(const abi::MemoryTables& tables,
                                        const void* library,
                                        AddressSpace& space) {
  const auto [entry, is_new] = binaries_.try_emplace(library);
  Binary& binary = entry->second;
  if (is_new && library != nullptr) {
    const uint64_t shift = kFirstLibrary + (libraries_++ * kLibraryStep);
    for (uint64_t& end : binary.ends) end += shift;
  }
  std::vector<uint64_t> addresses;
  for (const abi::TargetSection& section :
       std::span(tables.sections, tables.section_count)) {
    if (const auto linked = binary.groups.find(section.group);
        linked != binary.groups.end()) {
      addresses.push_back(linked->second);
      continue;
    }
    uint64_t& end = binary.ends[section.area];
    addresses.push_back((end + section.alignment - 1) / section.alignment *
                        section.alignment);
    end = addresses.back() + section.size;
    if (section.group != 0) binary.groups[section.group] = addresses.back();
  }
  std::vector<AddressWindow> windows;
  for (const abi::Variable& variable :
       std::span(tables.variables, tables.variable_count)) {
    const uint64_t address = addresses[variable.section] + variable.offset;
    windows.push_back({reinterpret_cast<uint64_t>(variable.host_address),
                       variable.size, address});
    if (variable.name != nullptr)
      variables_.push_back({variable.name, address, variable.size});
  }
  AddRuns(std::move(windows), space);
  return addresses;
}

const TargetImage::Variable* TargetImage::VariableAt(uint64_t address) const {
  const auto found =
      std::ranges::find_if(variables_, [&](const Variable& variable) {
        return address - variable.address < variable.size;
      });
  return found == variables_.end() ? nullptr : &*found;
}

}  // namespace rtshim
