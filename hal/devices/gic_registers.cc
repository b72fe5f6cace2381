// The interrupt controller's own registers, at GICv2's offsets, for a program
// that sets priorities, targets and masks itself. Interrupt numbers are the
// positions in the target, and as on ARM the lower priority value is the more
// urgent. Acknowledging and completing are left to the modelled handlers.

#include <algorithm>

#include "hal/devices/catalogue.h"

namespace rtshim {
namespace {

// Each of the first five is a bank of one bit for each interrupt.
constexpr int64_t kSetEnable = 0x100;
constexpr int64_t kClearEnable = 0x180;
constexpr int64_t kSetPending = 0x200;
constexpr int64_t kClearPending = 0x280;
constexpr int64_t kSetActive = 0x300;
constexpr int64_t kBankSize = 0x80;
// One byte for each interrupt.
constexpr int64_t kPriorities = 0x400;
constexpr int64_t kTargets = 0x800;
constexpr int64_t kTargetsEnd = 0xc00;
// Of the accessing core's interface.
constexpr int64_t kPriorityMask = 0xf04;
constexpr int kTargetBits = 8;

class GicRegisters final : public Device {
 public:
  GicRegisters(const DeviceSettings& settings, Wiring& wiring)
      : Device(settings, wiring),
        lines_(wiring.interrupts()),
        gic_(lines_.gic()) {}

  bool IsSteady(int64_t /*offset*/) const override { return true; }

 private:
  void Transport(Transaction& transaction,
                 std::function<void()> done) override {
    int64_t offset = transaction.offset;
    for (char& byte : transaction.data) {
      if (transaction.direction == Direction::kRead) {
        byte = static_cast<char>(ReadByte(offset++, transaction.core));
      } else {
        WriteByte(offset++, static_cast<uint8_t>(byte), transaction.core);
      }
    }
    lines_.Changed();
    done();
  }

  bool ReadBit(int64_t bank, InterruptId id) {
    using enum InterruptState;
    const InterruptState state = gic_.state(id);
    if (bank <= kClearEnable) return gic_.route(id).enabled;
    return state == kActiveAndPending ||
           state == (bank <= kClearPending ? kPending : kActive);
  }

  void WriteBit(int64_t bank, InterruptId id) {
    if (bank <= kClearEnable) lines_.SetEnabled(id, bank == kSetEnable);
    if (bank == kSetPending && gic_.route(id).trigger == Trigger::kEdge) {
      lines_.Raise(id);
    }
    if (bank == kClearPending) gic_.ClearPending(id);
  }

  // Calls `visit` with the bank, interrupt and bit of each bit at `offset`.
  void ForBits(int64_t offset, auto visit) {
    if (offset < kSetEnable || offset >= kSetActive + kBankSize) return;
    const auto first = static_cast<InterruptId>(offset % kBankSize * 8);
    for (int bit = 0; bit < std::min(8, gic_.size() - first); ++bit) {
      visit(offset - offset % kBankSize, first + bit, 1 << bit);
    }
  }

  Gic::Route* RouteAt(int64_t offset) {
    const auto id = static_cast<InterruptId>(offset % kPriorities);
    return kPriorities <= offset && offset < kTargetsEnd && id < gic_.size()
               ? &gic_.route(id)
               : nullptr;
  }

  int ReadByte(int64_t offset, CoreId core) {
    if (offset == kPriorityMask) return 255 - gic_.priority_mask(core);
    int byte = 0;
    if (const Gic::Route* route = RouteAt(offset)) {
      if (offset < kTargets) return 255 - route->priority;
      for (CoreId target = 0; target < kTargetBits; ++target) {
        if (route->targets.Has(target)) byte |= 1 << target;
      }
    }
    ForBits(offset, [&](int64_t bank, InterruptId id, int bit) {
      if (ReadBit(bank, id)) byte |= bit;
    });
    return byte;
  }

  void WriteByte(int64_t offset, int byte, CoreId core) {
    if (offset == kPriorityMask) gic_.priority_mask(core) = 255 - byte;
    Gic::Route* route = RouteAt(offset);
    if (route != nullptr && offset < kTargets) {
      route->priority = 255 - byte;
    } else if (route != nullptr) {
      route->targets = CoreSet();
      for (CoreId target = 0; target < around_.cores; ++target) {
        if (target < kTargetBits && (byte >> target & 1) != 0) {
          route->targets.Add(target);
        }
      }
    }
    ForBits(offset, [&](int64_t bank, InterruptId id, int bit) {
      if ((byte & bit) != 0) WriteBit(bank, id);
    });
  }

  InterruptLines& lines_;
  Gic& gic_;
};

}  // namespace

std::unique_ptr<Device> MakeGicRegisters(const DeviceSettings& settings,
                                         Wiring& wiring) {
  return std::make_unique<GicRegisters>(settings, wiring);
}

}  // namespace rtshim
