#include "annotate/isa/aarch64/operands.h"

#include <algorithm>
#include <span>

#include "annotate/isa/aarch64/aarch64.h"

namespace rtshim::annotate {
namespace {

using Kind = Operand::Kind;
using Modifier = Operand::Modifier;

// Registers whose identifiers in Capstone are consecutive.
struct RegisterRange {
  arm64_reg first;
  int count;
  int number;  // Of the first.
  int bytes;
};

constexpr RegisterRange kRegisterRanges[] = {
    {ARM64_REG_X0, 29, 0, 8},
    {ARM64_REG_X29, 1, 29, 8},
    {ARM64_REG_X30, 1, 30, 8},
    {ARM64_REG_W0, 31, 0, 4},
    {ARM64_REG_SP, 1, Aarch64::kStackPointer, 8},
    {ARM64_REG_WSP, 1, Aarch64::kStackPointer, 4},
    {ARM64_REG_XZR, 1, Aarch64::kZeroRegister, 8},
    {ARM64_REG_WZR, 1, Aarch64::kZeroRegister, 4},
    {ARM64_REG_B0, 32, kFirstVectorRegister, 1},
    {ARM64_REG_H0, 32, kFirstVectorRegister, 2},
    {ARM64_REG_S0, 32, kFirstVectorRegister, 4},
    {ARM64_REG_D0, 32, kFirstVectorRegister, 8},
    {ARM64_REG_Q0, 32, kFirstVectorRegister, 16},
    {ARM64_REG_V0, 32, kFirstVectorRegister, 16},
#if CS_API_MAJOR >= 5
    // SVE's registers count with the least length that they can have.
    {ARM64_REG_Z0, 32, kFirstVectorRegister, 16},
    {ARM64_REG_P0, 16, Aarch64::kZeroRegister + 1, 2},
#endif
};

Operand RegisterOf(arm64_reg reg) {
  for (const auto& [first, count, number, bytes] : kRegisterRanges) {
    if (reg >= first && reg < first + count) {
      return {.kind = Kind::kRegister,
              .reg = number + (reg - first),
              .bytes = bytes};
    }
  }
  return {};
}

struct Arrangement {
  arm64_vas id;
  int lanes;
  int lane_bytes;
};

constexpr Arrangement kArrangements[] = {
    {ARM64_VAS_8B, 8, 1}, {ARM64_VAS_16B, 16, 1}, {ARM64_VAS_4H, 4, 2},
    {ARM64_VAS_8H, 8, 2}, {ARM64_VAS_2S, 2, 4},   {ARM64_VAS_4S, 4, 4},
    {ARM64_VAS_1D, 1, 8}, {ARM64_VAS_2D, 2, 8},   {ARM64_VAS_1Q, 1, 16},
#if CS_API_MAJOR >= 5
    {ARM64_VAS_1B, 1, 1}, {ARM64_VAS_4B, 4, 1},   {ARM64_VAS_1H, 1, 2},
    {ARM64_VAS_2H, 2, 2}, {ARM64_VAS_1S, 1, 4},
#endif
};

void SetLanes(const cs_arm64_op& op, uint32_t word, Operand& operand) {
  operand.is_one_lane = op.vector_index >= 0;
  const auto* arrangement =
      std::ranges::find(kArrangements, op.vas, &Arrangement::id);
  if (arrangement != std::end(kArrangements)) {
    operand.lane_bytes = arrangement->lane_bytes;
    operand.bytes = arrangement->lanes * arrangement->lane_bytes;
  } else if (operand.is_one_lane) {
#if CS_API_MAJOR >= 5
    operand.lane_bytes = operand.bytes = 8;  // It names every other size.
#else
    operand.lane_bytes = operand.bytes =
        op.vess == ARM64_VESS_INVALID ? 8 : 1 << (op.vess - ARM64_VESS_B);
#endif
  } else if (op.reg >= ARM64_REG_V0 && op.reg <= ARM64_REG_V31) {
    // An alias such as mov comes without its arrangement: see the Q bit.
    operand.bytes = 8 << ((word >> 30) & 1);
  }
#if CS_API_MAJOR >= 5
  if (op.reg >= ARM64_REG_Z0 && op.reg <= ARM64_REG_Z31) operand.bytes = 16;
#endif
}

Modifier ModifierOf(const cs_arm64_op& op) {
  if (op.ext >= ARM64_EXT_SXTB) return Modifier::kSignExtend;
  if (op.ext != ARM64_EXT_INVALID) return Modifier::kZeroExtend;
  return op.shift.type == ARM64_SFT_INVALID ? Modifier::kNone
                                            : Modifier::kShift;
}

Operand OperandOf(const cs_arm64_op& op, uint32_t word, bool writes_back) {
  Operand operand;
  if (op.type == ARM64_OP_MEM) {
    const Operand index = RegisterOf(op.mem.index);
    return {.kind = Kind::kMemory,
            .reg = RegisterOf(op.mem.base).reg,
            .bytes = index.bytes,
            .value = op.mem.disp,
            .index = index.reg,
            .scale = 1 << op.shift.value,
            .updates_base = writes_back};
  }
  if (op.type == ARM64_OP_REG) {
    operand = RegisterOf(op.reg);
    if (IsVector(operand.reg)) SetLanes(op, word, operand);
  } else if (op.type == ARM64_OP_IMM) {
    operand = {.kind = Kind::kImmediate, .value = op.imm};
  } else if (op.type == ARM64_OP_FP) {
    operand.kind = Kind::kImmediate;
  }
  operand.modifier = ModifierOf(op);
  operand.shift = static_cast<int>(op.shift.value);
  return operand;
}

// For ld1 to ld4 and st1 to st4, whose lists and increments Capstone gets
// wrong.
std::vector<Operand> StructureOperands(uint32_t word) {
  const auto bits = [&](int low, int count) {
    return static_cast<int>(word >> low) & ((1 << count) - 1);
  };
  Operand data = {.kind = Kind::kRegister,
                  .bytes = 8 << bits(30, 1),
                  .lane_bytes = 1 << bits(10, 2),
                  .is_listed = true};
  int count = 0;
  if (bits(24, 1) == 0) {  // Whole registers.
    constexpr int kCounts[16] = {4, 0, 4, 0, 3, 0, 3, 1, 2, 0, 2};
    count = kCounts[bits(12, 4)];
  } else {
    count = (2 * bits(13, 1)) + bits(21, 1) + 1;
    if (const int scale = bits(14, 2); scale != 3) {  // Not ld1r and its like.
      data.is_one_lane = true;
      data.bytes = data.lane_bytes = 1
                                     << (scale == 2 ? 2 + bits(10, 1) : scale);
    }
  }
  std::vector<Operand> operands;
  for (int i = 0; i < count; ++i) {
    data.reg = kFirstVectorRegister + ((bits(0, 5) + i) % 32);
    operands.push_back(data);
  }
  const bool advances = bits(23, 1) != 0;
  operands.push_back(
      {.kind = Kind::kMemory, .reg = bits(5, 5), .updates_base = advances});
  if (advances && bits(16, 5) != 31) {
    operands.push_back(
        {.kind = Kind::kRegister, .reg = bits(16, 5), .bytes = 8});
  }
  return operands;
}

}  // namespace

std::vector<Operand> Aarch64OperandsOf(const cs_insn& decoded, uint32_t word) {
  if ((word & 0xbe000000) == 0x0c000000) return StructureOperands(word);
  const cs_arm64& detail = decoded.detail->arm64;
  std::vector<Operand> operands;
  operands.reserve(detail.op_count);
  for (const cs_arm64_op& op : std::span(detail.operands, detail.op_count)) {
    operands.push_back(OperandOf(op, word, detail.writeback));
  }
  return operands;
}

}  // namespace rtshim::annotate
