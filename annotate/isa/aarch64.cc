#include "annotate/isa/aarch64.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_format.h>
#include <elf.h>

#include <algorithm>
#include <cstring>

#include "annotate/isa/disassembler.h"

namespace rtshim::annotate {
namespace {

constexpr int kInstructionBytes = 4;

Flow FlowOf(const cs_insn& decoded) {
  switch (decoded.id) {
    case ARM64_INS_B:
      return std::string_view(decoded.mnemonic) == "b" ? Flow::kJump
                                                       : Flow::kConditionalJump;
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

// The width that a letter stands for in a register's name or an arrangement.
int BytesOfLetter(char letter) {
  switch (letter) {
    case 'b':
      return 1;
    case 'h':
      return 2;
    case 'w':
    case 's':
      return 4;
    case 'q':
      return 16;
    default:
      return 8;
  }
}

// Capstone 4 gives no access sizes, so they are read off the assembly text.
int BytesMoved(std::string_view mnemonic, std::string_view operands) {
  if (operands.starts_with('{')) {
    const std::string_view list = operands.substr(0, operands.find('}'));
    const auto registers = static_cast<int>(std::ranges::count(list, ',') + 1);
    const std::string_view shape = list.substr(list.rfind('.') + 1);
    int lanes = 0;
    for (const char c : shape) {
      if (absl::ascii_isdigit(c)) lanes = (lanes * 10) + (c - '0');
    }
    if (lanes == 0 || mnemonic.ends_with('r')) lanes = 1;
    return registers * lanes * BytesOfLetter(shape.back());
  }
  const bool pair = mnemonic.ends_with('p') || mnemonic == "ldpsw";
  if (mnemonic.starts_with("stx") || mnemonic.starts_with("stlx")) {
    operands.remove_prefix(operands.find(' ') + 1);  // The status register.
  }
  const bool sized = mnemonic.ends_with('b') || mnemonic.ends_with('h') ||
                     mnemonic.ends_with('w');
  return (pair ? 2 : 1) *
         BytesOfLetter(sized ? mnemonic.back() : operands.front());
}

std::optional<MemoryOperand> MemoryOf(const cs_insn& decoded,
                                      const Disassembler& disassembler) {
  const std::string_view mnemonic = decoded.mnemonic;
  MemoryOperand memory;
  memory.reads = mnemonic.starts_with("ld");
  memory.writes = mnemonic.starts_with("st");
  if (!memory.reads && !memory.writes) return std::nullopt;
  memory.bytes = BytesMoved(mnemonic, decoded.op_str);
  const cs_arm64& detail = decoded.detail->arm64;
  for (const cs_arm64_op& op : std::span(detail.operands, detail.op_count)) {
    if (op.type == ARM64_OP_IMM) memory.offset = op.imm;  // A literal.
    if (op.type != ARM64_OP_MEM) continue;
    memory.base = disassembler.Name(op.mem.base);
    memory.index = disassembler.Name(op.mem.index);
    memory.offset = op.mem.disp;
    memory.scale = 1 << op.shift.value;
    break;
  }
  return memory;
}

// Capstone 4 predates the atomics of Armv8.1, which libgcc holds.
void DecodeAtomic(uint32_t word, Instruction& instruction) {
  const bool compares = (word & 0x3fa07c00) == 0x08a07c00;
  const bool modifies = (word & 0x3f200c00) == 0x38200000;
  if (!compares && !modifies) return;
  const uint32_t base = (word >> 5) & 31;
  MemoryOperand memory;
  memory.reads = true;
  memory.writes = compares || (word & 0xf000) != 0xc000;  // Not ldapr.
  memory.bytes = 1 << (word >> 30);
  memory.base = base == 31 ? "sp" : absl::StrFormat("x%d", base);
  instruction.memory.push_back(memory);
}

// Nor does it know the branches that authenticate pointers.
void DecodeAuthenticatedBranch(uint32_t word, Instruction& instruction) {
  if ((word & 0xfe9ff800) != 0xd61f0800) return;
  const uint32_t kind = (word >> 21) & 3;
  instruction.flow = Flow::kReturn;
  if (kind == 0) instruction.flow = Flow::kIndirectJump;
  if (kind == 1) instruction.flow = Flow::kCall;
}

}  // namespace

const Conventions& Aarch64::conventions() const {
  static constexpr Conventions kConventions = {
      .name = "aarch64",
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
      .emulated_cpu = "cortex-a53",
  };
  return kConventions;
}

std::vector<Instruction> Aarch64::Decode(std::string_view code,
                                         uint64_t address) const {
  thread_local Disassembler disassembler(CS_ARCH_ARM64, CS_MODE_LITTLE_ENDIAN);
  std::vector<Instruction> instructions;
  instructions.reserve(code.size() / kInstructionBytes);
  for (size_t at = 0; at + kInstructionBytes <= code.size();
       at += kInstructionBytes) {
    uint32_t word = 0;
    std::memcpy(&word, &code[at], sizeof(word));
    Instruction& instruction = instructions.emplace_back();
    instruction.address = address + at;
    instruction.size = kInstructionBytes;
    const cs_insn* decoded =
        disassembler.Decode(code.substr(at), instruction.address);
    if (decoded == nullptr) {
      instruction.mnemonic = ".inst";
      instruction.operands = absl::StrFormat("0x%08x", word);
      DecodeAtomic(word, instruction);
      DecodeAuthenticatedBranch(word, instruction);
      continue;
    }
    instruction.mnemonic = decoded->mnemonic;
    instruction.operands = decoded->op_str;
    instruction.flow = FlowOf(*decoded);
    const cs_arm64& detail = decoded->detail->arm64;
    if (instruction.flow != Flow::kNext && instruction.flow != Flow::kTrap &&
        detail.op_count > 0 &&
        detail.operands[detail.op_count - 1].type == ARM64_OP_IMM) {
      instruction.destination = detail.operands[detail.op_count - 1].imm;
    }
    if (auto memory = MemoryOf(*decoded, disassembler)) {
      instruction.memory.push_back(*std::move(memory));
    }
  }
  return instructions;
}

int Aarch64::ChainedConditions(const Instruction& instruction) const {
  return instruction.mnemonic.starts_with("ccm") ||
                 instruction.mnemonic.starts_with("fccm")
             ? 1
             : 0;
}

}  // namespace rtshim::annotate
