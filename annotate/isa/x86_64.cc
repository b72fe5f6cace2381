#include "annotate/isa/x86_64.h"

#include <absl/strings/str_format.h>
#include <elf.h>

#include <algorithm>

#include "annotate/isa/disassembler.h"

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
    memory.index = disassembler.Name(op.mem.index);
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
      .name = "x86_64",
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
      .emulated_cpu = "core2duo,+movbe",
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
      instruction.mnemonic = ".inst";
      instruction.operands =
          absl::StrFormat("0x%02x", static_cast<uint8_t>(code[at]));
      continue;
    }
    const cs_x86& detail = decoded->detail->x86;
    const bool is_direct =
        detail.op_count == 1 && detail.operands[0].type == X86_OP_IMM;
    instruction.size = decoded->size;
    instruction.mnemonic = decoded->mnemonic;
    instruction.operands = decoded->op_str;
    instruction.flow = FlowOf(*decoded, is_direct);
    if (is_direct && instruction.flow != Flow::kNext &&
        instruction.flow != Flow::kReturn) {
      instruction.destination = detail.operands[0].imm;
    }
    instruction.memory = MemoryOf(*decoded, instruction.flow, disassembler);
  }
  return instructions;
}

}  // namespace rtshim::annotate
