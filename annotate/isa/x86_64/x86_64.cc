#include "annotate/isa/x86_64/x86_64.h"

#include <absl/strings/str_format.h>
#include <elf.h>

#include <algorithm>
#include <utility>

#include "annotate/isa/disassembler.h"
#include "annotate/isa/x86_64/respell.h"

namespace rtshim::annotate {
namespace {

bool InGroup(const cs_insn& decoded, uint8_t group) {
  return std::ranges::count(
             std::span(decoded.detail->groups, decoded.detail->groups_count),
             group) > 0;
}

Flow FlowOf(const cs_insn& decoded, bool is_direct) {
  if (decoded.id == X86_INS_JMP || decoded.id == X86_INS_LJMP) {
    return is_direct ? Flow::kJump : Flow::kIndirectJump;
  }
  if (InGroup(decoded, CS_GRP_CALL)) return Flow::kCall;
  if (InGroup(decoded, CS_GRP_RET)) return Flow::kReturn;
  if (InGroup(decoded, CS_GRP_JUMP) ||
      InGroup(decoded, CS_GRP_BRANCH_RELATIVE)) {
    return Flow::kConditionalJump;
  }
  const bool traps = decoded.id == X86_INS_UD2 || decoded.id == X86_INS_HLT ||
                     decoded.id == X86_INS_INT3;
  return traps ? Flow::kTrap : Flow::kNext;
}

Condition ConditionOf(const cs_insn& decoded) {
  constexpr std::pair<x86_insn, Condition> kConditions[] = {
      {X86_INS_JE, Condition::kEqual},
      {X86_INS_JNE, Condition::kNotEqual},
      {X86_INS_JA, Condition::kAbove},
      {X86_INS_JAE, Condition::kAboveOrEqual},
      {X86_INS_JB, Condition::kBelow},
      {X86_INS_JBE, Condition::kBelowOrEqual},
      {X86_INS_JG, Condition::kGreater},
      {X86_INS_JGE, Condition::kGreaterOrEqual},
      {X86_INS_JL, Condition::kLess},
      {X86_INS_JLE, Condition::kLessOrEqual},
      {X86_INS_JS, Condition::kNegative},
      {X86_INS_JNS, Condition::kNotNegative}};
  for (const auto& [id, condition] : kConditions) {
    if (decoded.id == id) return condition;
  }
  return Condition::kOther;
}

// Capstone 5 names the index that an encoding has in place of none.
x86_reg IndexOf(const x86_op_mem& address) {
  const bool is_none =
      address.index == X86_REG_RIZ || address.index == X86_REG_EIZ;
  return is_none ? X86_REG_INVALID : address.index;
}

// Capstone 5 also prints the prefix notrack, and repz before ret. Neither
// changes any timing.
std::string_view MnemonicOf(const cs_insn& decoded) {
  constexpr std::string_view kPrefix = "notrack ";
  const std::string_view mnemonic = decoded.mnemonic;
  if (mnemonic == "repz ret") return "ret";
  return mnemonic.substr(mnemonic.starts_with(kPrefix) ? kPrefix.size() : 0);
}

// xchg with the other register in its opcode. Capstone 4 lists the accumulator
// first, and Capstone 5 last.
bool IsShortExchange(const cs_insn& decoded) {
  return decoded.id == X86_INS_XCHG &&
         (decoded.detail->x86.opcode[0] & 0xf8) == 0x90;
}

int NumberOf(x86_reg reg) {
  constexpr x86_reg kFirstEight[][4] = {
      {X86_REG_RAX, X86_REG_EAX, X86_REG_AX, X86_REG_AL},
      {X86_REG_RCX, X86_REG_ECX, X86_REG_CX, X86_REG_CL},
      {X86_REG_RDX, X86_REG_EDX, X86_REG_DX, X86_REG_DL},
      {X86_REG_RBX, X86_REG_EBX, X86_REG_BX, X86_REG_BL},
      {X86_REG_RSP, X86_REG_ESP, X86_REG_SP, X86_REG_SPL},
      {X86_REG_RBP, X86_REG_EBP, X86_REG_BP, X86_REG_BPL},
      {X86_REG_RSI, X86_REG_ESI, X86_REG_SI, X86_REG_SIL},
      {X86_REG_RDI, X86_REG_EDI, X86_REG_DI, X86_REG_DIL}};
  if (reg == X86_REG_INVALID) return kNoRegister;
  if (reg == X86_REG_RIP) return X86_64::kInstructionPointer;
  for (int number = 0; number < std::ssize(kFirstEight); ++number) {
    if (std::ranges::count(kFirstEight[number], reg) > 0) return number;
  }
  for (const int r8 : {X86_REG_R8, X86_REG_R8D, X86_REG_R8W, X86_REG_R8B}) {
    if (reg >= r8 && reg < r8 + 8) return 8 + (reg - r8);
  }
  for (const int first : {X86_REG_XMM0, X86_REG_YMM0, X86_REG_ZMM0}) {
    if (reg >= first && reg < first + 32) {
      return kFirstVectorRegister + (reg - first);
    }
  }
  return X86_64::kInstructionPointer + reg;
}

Operand OperandOf(const cs_x86_op& op) {
  constexpr x86_reg kHighBytes[] = {X86_REG_AH, X86_REG_CH, X86_REG_DH,
                                    X86_REG_BH};
  Operand operand = {.bytes = op.size};
  if (op.type == X86_OP_REG) {
    const int high = std::ranges::find(kHighBytes, op.reg) - kHighBytes;
    const bool is_high = high < std::ssize(kHighBytes);
    operand.kind = Operand::Kind::kRegister;
    operand.reg = is_high ? high : NumberOf(op.reg);
    operand.shift = is_high ? 8 : 0;
  } else if (op.type == X86_OP_IMM) {
    operand.kind = Operand::Kind::kImmediate;
    operand.value = op.imm;
  } else if (op.type == X86_OP_MEM) {
    operand.kind = Operand::Kind::kMemory;
    operand.reg = NumberOf(op.mem.base);
    operand.index = NumberOf(IndexOf(op.mem));
    operand.scale = op.mem.scale;
    operand.segment = NumberOf(op.mem.segment);
    operand.value = op.mem.disp;
  }
  return operand;
}

std::vector<Operand> OperandsOf(const cs_x86& detail) {
  std::vector<Operand> operands(detail.op_count);
  std::ranges::transform(std::span(detail.operands, detail.op_count),
                         operands.begin(), OperandOf);
  return operands;
}

bool StartsWithAny(std::string_view text,
                   std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(
      starts, [&](std::string_view start) { return text.starts_with(start); });
}

// Capstone 4's access flags are wrong for many vector stores, so the access is
// read off the name: only the first operand can be written.
void SetAccess(std::string_view name, bool is_first, size_t operands,
               MemoryOperand& memory) {
  name.remove_prefix(name.rfind(' ') + 1);  // "lock" and "rep".
  if (name.starts_with('v')) name.remove_prefix(1);
  const bool only_writes = StartsWithAny(
      name, {"mov", "set", "stos", "pextr", "extract", "fst", "fist", "fnst",
             "stmxcsr", "fxsave", "xsave", "pop", "maskmov", "pmaskmov"});
  const bool only_reads =
      operands == 1
          ? !StartsWithAny(
                name, {"inc", "dec", "neg", "not", "sh", "sa", "ro", "cmpxchg"})
          : name == "test" || name == "bt" ||
                (name.starts_with("cmp") && !name.starts_with("cmpxchg"));
  memory.writes = name == "xchg" || (is_first && (only_writes || !only_reads));
  memory.reads = !(is_first && only_writes);
}

std::vector<MemoryOperand> MemoryOf(const cs_insn& decoded, Flow flow,
                                    const Disassembler& disassembler) {
  std::vector<MemoryOperand> accesses;
  if (decoded.id == X86_INS_LEA || decoded.id == X86_INS_NOP) return accesses;
  const cs_x86& detail = decoded.detail->x86;
  for (const cs_x86_op& op : std::span(detail.operands, detail.op_count)) {
    if (op.type != X86_OP_MEM) continue;
    MemoryOperand& memory = accesses.emplace_back();
    SetAccess(decoded.mnemonic, &op == detail.operands, detail.op_count,
              memory);
    memory.bytes = op.size;
    memory.index = disassembler.Name(IndexOf(op.mem));
    memory.scale = op.mem.scale;
    memory.offset = op.mem.disp;
    if (op.mem.base == X86_REG_RIP) {
      memory.offset += static_cast<int64_t>(decoded.address + decoded.size);
    } else {
      memory.base = disassembler.Name(
          op.mem.base != X86_REG_INVALID ? op.mem.base : op.mem.segment);
    }
  }
  const bool pushes = decoded.id == X86_INS_PUSH || flow == Flow::kCall;
  const bool leaves = decoded.id == X86_INS_LEAVE;
  if (pushes || leaves || decoded.id == X86_INS_POP || flow == Flow::kReturn) {
    accesses.push_back({.reads = !pushes,
                        .writes = pushes,
                        .bytes = 8,
                        .base = leaves ? "rbp" : "rsp",
                        .index = "",
                        .offset = pushes ? -8 : 0});
  }
  return accesses;
}

}  // namespace

const Conventions& X86_64::conventions() const {
  static constexpr Conventions kConventions = {
      .isa = kIsa,
      .name = "x86_64",
      .prose_name = "x86-64",
      .triple = "x86_64-unknown-linux-gnu",
      .elf_machine = EM_X86_64,
      .is_the_hosts = true,
      .char_is_signed = true,
      .callers_extend_arguments = true,
      .optimized_frame_pointer = "none",
      .unoptimized_frame_pointer = "all",
      .vector_constraint = "x",
      .features = "",
      .macros = "",
      .host_macros = "",
      .emulated_cpu = "core2duo,+movbe",
      .sysroot = "/",
      .default_target = "atom",
  };
  return kConventions;
}

std::vector<Instruction> X86_64::Decode(std::string_view code,
                                        uint64_t address) const {
  thread_local Disassembler disassembler(CS_ARCH_X86, CS_MODE_64);
  std::vector<Instruction> instructions;
  for (size_t at = 0; at < code.size(); at += instructions.back().size) {
    Instruction& instruction = instructions.emplace_back();
    instruction.address = address + at;
    const cs_insn* decoded =
        disassembler.Decode(code.substr(at), instruction.address);
    if (decoded == nullptr) {
      instruction.size = 1;
      instruction.encoding = code.substr(at, 1);
      instruction.mnemonic = kUnknownMnemonic;
      instruction.operand_text =
          absl::StrFormat("0x%02x", static_cast<uint8_t>(code[at]));
      continue;
    }
    const cs_x86& detail = decoded->detail->x86;
    const bool is_direct =
        detail.op_count == 1 && detail.operands[0].type == X86_OP_IMM;
    instruction.size = decoded->size;
    instruction.encoding = code.substr(at, decoded->size);
    instruction.mnemonic = MnemonicOf(*decoded);
    instruction.operand_text = decoded->op_str;
    instruction.operands = OperandsOf(detail);
    if (!kIsCapstone4 && IsShortExchange(*decoded)) {
      std::ranges::reverse(instruction.operands);
    }
    instruction.flow = FlowOf(*decoded, is_direct);
    instruction.condition = ConditionOf(*decoded);
    if (is_direct && instruction.flow != Flow::kNext &&
        instruction.flow != Flow::kReturn) {
      instruction.destination = detail.operands[0].imm;
    }
    instruction.memory = MemoryOf(*decoded, instruction.flow, disassembler);
  }
  return instructions;
}

std::string X86_64::FingerprintText(const Instruction& instruction) const {
  const Spelling text = {instruction.mnemonic, instruction.operand_text};
  if (kIsCapstone4) return text.Joined();
  return RespellX86(text, instruction.encoding).Joined();
}

}  // namespace rtshim::annotate
