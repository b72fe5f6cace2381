
#include "shim/native/costs/counters.h"

#include <link.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "base/host/call.h"
#include "base/pages.h"

namespace rtshim {
namespace {

constexpr size_t kReaderBytes = 7;  // REX, opcode, ModRM and a displacement.
constexpr size_t kStubBytes = 32;

constexpr uint8_t kAdd = 0x03;
constexpr uint8_t kLea = 0x8d;
constexpr uint8_t kIncrement = 0xff;
constexpr uint8_t kJump = 0xe9;
constexpr uint8_t kLock = 0xf0;
constexpr uint8_t kWide = 0x48;
constexpr uint8_t kRipRelative = 0x05;
constexpr uint8_t kWithoutRegister = 0xc7;  // A mask for ModRM.

bool MayReadPrice(const uint8_t* code) {
  if ((code[0] & 0xfb) != kWide || (code[2] & kWithoutRegister) != kRipRelative)
    return false;
  const uint8_t* next = code + kReaderBytes;
  return code[1] == kAdd ||
         (code[1] == kLea && (next[0] & 0xf8) == kWide && next[1] == kAdd);
}

// Writes an instruction that ends in the distance to `address`.
uint8_t* Emit(uint8_t* at, std::initializer_list<uint8_t> start,
              const void* address) {
  at = std::ranges::copy(start, at).out + sizeof(int32_t);
  const auto distance =
      static_cast<int32_t>(static_cast<const uint8_t*>(address) - at);
  std::memcpy(at - sizeof(distance), &distance, sizeof(distance));
  return at;
}

struct Search {
  uintptr_t address;
  std::vector<std::span<uint8_t>> code{};
  uint64_t loads = 0;
};

int FindCode(dl_phdr_info* object, size_t /*size*/, void* argument) {
  Search& search = *static_cast<Search*>(argument);
  bool found = false;
  search.code.clear();
  search.loads = object->dlpi_adds;
  for (const Elf64_Phdr& header :
       std::span(object->dlpi_phdr, object->dlpi_phnum)) {
    if (header.p_type != PT_LOAD) continue;
    const uintptr_t begin = object->dlpi_addr + header.p_vaddr;
    found |= search.address - begin < header.p_memsz;
    if ((header.p_flags & PF_X) != 0) {
      search.code.emplace_back(reinterpret_cast<uint8_t*>(begin),
                               header.p_filesz);
    }
  }
  return found ? 1 : 0;
}

}  // namespace

void Counters::Protect(std::span<uint8_t> memory, int protection) const {
  const size_t offset = reinterpret_cast<uintptr_t>(memory.data()) % kPage;
  if (host::Call(SYS_mprotect, memory.data() - offset, memory.size() + offset,
                 protection) != 0) {
    host_.Fail(
        "a profile or a calibration must change the program's code in memory, "
        "and this host forbids that; run it without SELinux's or systemd's W^X "
        "rule");
  }
}

void Counters::Scan(const abi::Module& module) {
  Search search{reinterpret_cast<uintptr_t>(&module)};
  dl_iterate_phdr(FindCode, &search);
  if (search.loads == scanned_load_ &&
      search.code.front().data() == code_.front().data())
    return;
  scanned_load_ = search.loads;
  code_ = std::move(search.code);
  lowest_mapping_ = reinterpret_cast<uintptr_t>(code_.front().data()) & -kPage;
  readers_.clear();
  for (const std::span<uint8_t> code : code_) {
    for (size_t at = 0; at + kReaderBytes + 2 <= code.size(); ++at) {
      if (!MayReadPrice(&code[at])) continue;
      int32_t distance = 0;
      std::memcpy(&distance, &code[at + 3], sizeof(distance));
      readers_.push_back({&code[at + kReaderBytes] + distance, &code[at]});
    }
  }
  std::ranges::sort(readers_, {}, &Reader::operand);
}

// Below the code; or, where it lies too low for that, far above.
uint8_t* Counters::MapNearCode(size_t size) {
  constexpr uintptr_t kReach = uintptr_t{1} << 30;
  constexpr uintptr_t kStep = uintptr_t{1} << 20;
  const auto code = reinterpret_cast<uintptr_t>(code_.front().data());
  if (code < kReach && lowest_mapping_ <= code) lowest_mapping_ += kReach;
  for (uintptr_t at = lowest_mapping_ - size; at + kReach > code && at > kStep;
       at -= kStep) {
    if (host::Call(SYS_mmap, at, size, PROT_READ | PROT_WRITE,
                   MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1,
                   0) == host::ToRegister(at)) {
      lowest_mapping_ = at;
      return reinterpret_cast<uint8_t*>(at);
    }
  }
  host_.Fail(
      "there is no free memory near the program's code to count in; run "
      "without --profile");
}

uint8_t* Counters::Divert(const Reader& reader, const int64_t* counter,
                          uint8_t* stub) const {
  const uint8_t* code = reader.code;
  uint8_t* at = stub;
  if (code[1] == kLea) at = Emit(at, {code[0], kLea, code[2]}, counter);
  if (atomic_) *at++ = kLock;
  if (code[1] == kLea) {
    // The addition that follows, with its index, as an increment.
    const uint8_t* add = code + kReaderBytes;
    const bool has_displacement = (add[2] & 0xc0) != 0;
    *at++ = add[0] & 0xfb;
    *at++ = kIncrement;
    *at++ = add[2] & kWithoutRegister;
    at = std::copy_n(add + 3, has_displacement ? 2 : 1, at);
  } else {
    at = Emit(at, {kWide, kIncrement, kRipRelative}, counter);
  }
  at = Emit(at, {code[0], code[1], code[2]}, reader.operand);
  at = Emit(at, {kJump}, code + kReaderBytes);
  Emit(reader.code, {kJump}, stub);
  return at;
}

std::span<const int64_t> Counters::Install(const abi::Module& module) {
  if (module.charge_count == 0) return {};
  Scan(module);
  const auto first = [&](const void* operand) {
    return std::ranges::lower_bound(readers_, operand, {}, &Reader::operand);
  };
  const std::span readers(first(module.prices),
                          first(module.prices + module.charge_count));
  // A write to a page of code would flush the host's pipeline.
  const size_t stub_bytes = WholePages(readers.size() * kStubBytes);
  uint8_t* const stubs = MapNearCode(
      stub_bytes + WholePages(module.charge_count * sizeof(int64_t)));
  const auto* counters = reinterpret_cast<const int64_t*>(stubs + stub_bytes);
  for (const auto code : code_)
    Protect(code, PROT_READ | PROT_WRITE | PROT_EXEC);
  uint8_t* stub = stubs;
  for (const Reader& reader : readers) {
    stub = Divert(reader,
                  counters + (static_cast<const int64_t*>(reader.operand) -
                              module.prices),
                  stub);
  }
  for (const auto code : code_) Protect(code, PROT_READ | PROT_EXEC);
  Protect({stubs, stub_bytes}, PROT_READ | PROT_EXEC);
  return {counters, module.charge_count};
}

std::vector<int64_t> SegmentCounts(const abi::Module& module,
                                   std::span<const int64_t> charge_counts) {
  std::vector<int64_t> counts(module.segment_count);
  const auto add = [&](int32_t segment, int64_t count) {
    if (segment != abi::kNone) counts[segment] += count;
  };
  for (size_t i = 0; i < charge_counts.size(); ++i) {
    add(module.charges[i].plus, charge_counts[i]);
    add(module.charges[i].minus, -charge_counts[i]);
  }
  for (size_t i = counts.size(); i-- > 0;)
    add(module.segments[i].previous, counts[i]);
  return counts;
}

}  // namespace rtshim
