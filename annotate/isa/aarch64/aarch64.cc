// Capstone 4 knows Armv8.0 alone, and Capstone 5 reports some newer
// instructions wrongly. What both must get right is read from the encoding's
// bit fields.

#include "annotate/isa/aarch64/aarch64.h"

#include <absl/strings/str_format.h>
#include <elf.h>

#include <algorithm>
#include <cstring>

#include "annotate/isa/aarch64/operands.h"
#include "annotate/isa/aarch64/respell.h"
#include "annotate/isa/disassembler.h"
#include "annotate/isa/patterns.h"

namespace rtshim::annotate {
namespace {

constexpr int kInstructionBytes = 4;

uint32_t WordOf(std::string_view bytes) {
  uint32_t word = 0;
  std::memcpy(&word, bytes.data(), sizeof(word));
  return word;
}

// Capstone 5 prints ins as mov, which a core's table would time as a copy of
// the whole register.
std::string_view MnemonicOf(const cs_insn& decoded, uint32_t word) {
  const bool inserts =
      (word & 0xffe0fc00) == 0x4e001c00 || (word & 0xffe08400) == 0x6e000400;
  return inserts ? "ins" : decoded.mnemonic;
}

Flow FlowOf(const cs_insn& decoded, uint32_t word) {
  if (word >> 24 == 0x54) return Flow::kConditionalJump;  // b.cond, bc.cond
  switch (decoded.id) {
    case ARM64_INS_B:
      return Flow::kJump;
    case ARM64_INS_CBZ:
    case ARM64_INS_CBNZ:
    case ARM64_INS_TBZ:
    case ARM64_INS_TBNZ:
      return Flow::kConditionalJump;
    case ARM64_INS_BL:
    case ARM64_INS_BLR:
      return Flow::kCall;
    case ARM64_INS_BR:
      return Flow::kIndirectJump;
    case ARM64_INS_RET:
    case ARM64_INS_ERET:
      return Flow::kReturn;
    case ARM64_INS_BRK:
    case ARM64_INS_HLT:
      return Flow::kTrap;
    default:
      return Flow::kNext;
  }
}

// For retaa, braa, blraa and the others that authenticate a pointer.
std::optional<Flow> AuthenticatedFlowOf(uint32_t word) {
  if ((word & 0xfe9ff800) != 0xd61f0800) return std::nullopt;
  const uint32_t kind = (word >> 21) & 3;
  if (kind == 0) return Flow::kIndirectJump;
  return kind == 1 ? Flow::kCall : Flow::kReturn;
}

// By the low four bits of b.cond. No switch statement tests mi, pl, vs or vc.
constexpr Condition kConditions[16] = {
    Condition::kEqual,          Condition::kNotEqual,
    Condition::kAboveOrEqual,   Condition::kBelow,
    Condition::kOther,          Condition::kOther,
    Condition::kOther,          Condition::kOther,
    Condition::kAbove,          Condition::kBelowOrEqual,
    Condition::kGreaterOrEqual, Condition::kLess,
    Condition::kGreater,        Condition::kLessOrEqual,
    Condition::kOther,          Condition::kOther};

// Empty for no register. Capstone's versions differ in their names.
std::string NameOf(int reg, int bytes) {
  if (reg == kNoRegister) return "";
  if (reg == Aarch64::kStackPointer) return "sp";
  if (IsVector(reg)) return absl::StrFormat("z%d", reg - kFirstVectorRegister);
  const std::string width = bytes == 4 ? "w" : "x";
  return width + (reg == Aarch64::kZeroRegister ? "zr" : std::to_string(reg));
}

// For cas, casp, swp, ldadd and its like, and ldapr.
std::optional<MemoryOperand> AtomicAccessOf(uint32_t word) {
  const bool compares = (word & 0x3fa07c00) == 0x08a07c00;
  const bool compares_pair = (word & 0xbfa07c00) == 0x08207c00;
  const bool modifies = (word & 0x3f200c00) == 0x38200000;
  if (!compares && !compares_pair && !modifies) return std::nullopt;
  MemoryOperand memory;
  memory.reads = true;
  memory.writes = !modifies || (word & 0xf000) != 0xc000;  // Not ldapr.
  memory.bytes = (compares_pair ? 8 : 1) << (word >> 30);
  memory.base = NameOf(static_cast<int>((word >> 5) & 31), 8);
  return memory;
}

// Capstone gives no access sizes, so they follow from the registers, unless the
// mnemonic's last letter names a narrower one.
int BytesMoved(const Instruction& instruction) {
  static const Patterns has_status("stx* stlx*");
  static const Patterns one_granule("ldg stg stzg");
  static const Patterns two_granules("st2g stz2g");
  const std::string& mnemonic = instruction.mnemonic;
  const Operand& data =
      instruction.operands[has_status.Match(mnemonic) ? 1 : 0];
  if (data.is_listed) {
    const bool one_lane = data.is_one_lane || mnemonic.ends_with('r');
    return static_cast<int>(std::ranges::count(instruction.operands, true,
                                               &Operand::is_listed)) *
           (one_lane ? data.lane_bytes : data.bytes);
  }
  if (one_granule.Match(mnemonic)) return 16;
  if (two_granules.Match(mnemonic)) return 32;
  if (mnemonic.ends_with('p') || mnemonic == "ldpsw") {
    return 2 * (mnemonic == "ldpsw" ? 4 : data.bytes);
  }
  if (IsVector(data.reg) || mnemonic == "ldrab") return data.bytes;
  if (mnemonic.ends_with('b')) return 1;
  if (mnemonic.ends_with('h')) return 2;
  return mnemonic.ends_with('w') ? 4 : data.bytes;
}

std::optional<MemoryOperand> AccessOf(const Instruction& instruction) {
  MemoryOperand memory;
  memory.reads = instruction.mnemonic.starts_with("ld");
  memory.writes = instruction.mnemonic.starts_with("st");
  if ((!memory.reads && !memory.writes) || instruction.operands.size() < 2) {
    return std::nullopt;
  }
  memory.bytes = BytesMoved(instruction);
  const auto address =
      std::ranges::find_if(instruction.operands, &Operand::is_memory);
  if (address == instruction.operands.end()) {
    memory.offset = instruction.operands.back().value;  // A literal.
    return memory;
  }
  memory.base = NameOf(address->reg, 8);
  memory.index = NameOf(address->index, address->bytes);
  memory.offset = address->value;
  memory.scale = address->scale;
  return memory;
}

Instruction DecodeOne(std::string_view bytes, uint64_t address) {
  thread_local Disassembler disassembler(CS_ARCH_ARM64, CS_MODE_LITTLE_ENDIAN);
  const uint32_t word = WordOf(bytes);
  Instruction instruction;
  instruction.address = address;
  instruction.size = kInstructionBytes;
  instruction.encoding = bytes;
  // Capstone 5 would take the zeros between functions for udf.
  const cs_insn* decoded =
      word >> 16 == 0 ? nullptr : disassembler.Decode(bytes, address);
  if (decoded == nullptr) {
    instruction.mnemonic = kUnknownMnemonic;
    instruction.operand_text = absl::StrFormat("0x%08x", word);
  } else {
    instruction.mnemonic = MnemonicOf(*decoded, word);
    instruction.operand_text = decoded->op_str;
    instruction.operands = Aarch64OperandsOf(*decoded, word);
    instruction.flow = FlowOf(*decoded, word);
  }
  instruction.flow = AuthenticatedFlowOf(word).value_or(instruction.flow);
  if (word >> 24 == 0x54) instruction.condition = kConditions[word & 15];
  if (instruction.flow != Flow::kNext && instruction.flow != Flow::kTrap &&
      !instruction.operands.empty() &&
      instruction.operands.back().is_immediate()) {
    instruction.destination = instruction.operands.back().value;
  }
  std::optional<MemoryOperand> memory = AtomicAccessOf(word);
  if (!memory) memory = AccessOf(instruction);
  if (memory) instruction.memory.push_back(*std::move(memory));
  return instruction;
}

}  // namespace

const Conventions& Aarch64::conventions() const {
  static constexpr Conventions kConventions = {
      .isa = kIsa,
      .name = "aarch64",
      .prose_name = "AArch64",
      .triple = "aarch64-unknown-linux-gnu",
      .elf_machine = EM_AARCH64,
      .is_the_hosts = false,
      .char_is_signed = false,
      .callers_extend_arguments = false,
      .optimized_frame_pointer = "non-leaf",
      .unoptimized_frame_pointer = "non-leaf",
      .vector_constraint = "w",
      // The host could not run vectors of unknown length.
      .features = "+outline-atomics,-fmv,-sve,-sme",
      .macros =
          "__aarch64__ __ARM_NEON __ARM_NEON__ __ARM_ARCH __ARM_ARCH_ISA_A64 "
          "__ARM_64BIT_STATE __ARM_FEATURE_CRC32 __ARM_FEATURE_CRYPTO "
          "__ARM_FEATURE_FMA",
      .host_macros =
          "__x86_64__ __x86_64 __amd64__ __amd64 __MMX__ __SSE__ __SSE2__",
      .emulated_cpu = "cortex-a53",
      .sysroot = "/usr/aarch64-linux-gnu",
      .default_target = "cortex-a53",
  };
  return kConventions;
}

std::vector<Instruction> Aarch64::Decode(std::string_view code,
                                         uint64_t address) const {
  std::vector<Instruction> instructions;
  instructions.reserve(code.size() / kInstructionBytes);
  for (size_t at = 0; at + kInstructionBytes <= code.size();
       at += kInstructionBytes) {
    instructions.push_back(
        DecodeOne(code.substr(at, kInstructionBytes), address + at));
  }
  return instructions;
}

std::string Aarch64::FingerprintText(const Instruction& instruction) const {
  const Spelling text = {instruction.mnemonic, instruction.operand_text};
  if (kIsCapstone4) return text.Joined();
  return RespellAarch64(text, WordOf(instruction.encoding)).Joined();
}

int Aarch64::ChainedConditions(const Instruction& instruction) const {
  return instruction.mnemonic.starts_with("ccm") ||
                 instruction.mnemonic.starts_with("fccm")
             ? 1
             : 0;
}

}  // namespace rtshim::annotate
