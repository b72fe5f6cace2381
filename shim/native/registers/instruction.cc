
#include "shim/native/registers/instruction.h"

#include <algorithm>
#include <cstring>

namespace rtshim {
namespace {

using Form = Instruction::Form;

struct Encoding {
  int operand_size() const { return wide ? 8 : has_66 ? 2 : 4; }
  int integer_size() const { return wide ? 8 : 4; }
  // Most one-byte opcodes come in pairs, of which the even one is for bytes.
  int paired_size() const { return opcode % 2 == 0 ? 1 : operand_size(); }
  int float_size() const {
    return repeat == 0xf3 ? 4 : repeat == 0xf2 ? 8 : vector_size;
  }
  bool In(int first, int last) const {
    return first <= opcode && opcode <= last;
  }

  bool has_66 = false;
  int repeat = 0;
  int rex = 0;
  bool wide = false;
  bool vex = false;
  bool masked = false;
  int vector_size = 16;
  int map = 0;  // 1 is 0F, 2 is 0F38 and 3 is 0F3A.
  int opcode = 0;
  int extension = 0;  // The middle of the ModRM byte.
};

struct Effect {
  int size = 0;  // Zero: not known.
  bool reads = false;
  bool writes = false;
  int immediate_size = 0;
};

Effect Read(int size, int immediate = 0) {
  return {size, true, false, immediate};
}
Effect Write(int size, int immediate = 0) {
  return {size, false, true, immediate};
}
Effect Change(int size, int immediate = 0, bool writes = true) {
  return {size, true, writes, immediate};
}

// Returns what follows the opcode.
const uint8_t* ReadOpcode(const uint8_t* at, Encoding& e) {
  for (; *at == 0x66 || *at == 0xf0 || *at == 0xf2 || *at == 0xf3; ++at) {
    if (*at == 0x66) e.has_66 = true;
    if (*at >= 0xf2) e.repeat = *at;
  }
  if (*at == 0xc4 || *at == 0xc5 || *at == 0x62) {
    const uint8_t last = at[*at == 0xc5 ? 1 : 2];
    e.vex = true;
    e.map = *at == 0xc5 ? 1 : at[1] & 7;
    e.wide = *at != 0xc5 && (last & 0x80) != 0;
    e.has_66 = (last & 3) == 1;
    e.repeat = (last & 3) == 2 ? 0xf3 : (last & 3) == 3 ? 0xf2 : 0;
    e.vector_size = 16 << (*at == 0x62 ? at[3] >> 5 & 3 : last >> 2 & 1);
    e.masked = *at == 0x62 && (at[3] & 7) != 0;
    if (*at == 0x62 && (at[3] & 0x10) != 0) e.vector_size = e.integer_size();
    at += *at == 0xc5 ? 2 : *at == 0xc4 ? 3 : 4;
  } else {
    if ((*at & 0xf0) == 0x40) e.rex = *at++;
    e.wide = (e.rex & 8) != 0;
    if (*at == 0x0f) {
      ++at;
      e.map = *at == 0x38 ? 2 : *at == 0x3a ? 3 : 1;
      if (e.map > 1) ++at;
    }
  }
  e.opcode = *at;
  return at + 1;
}

Effect OneByteEffect(const Encoding& e) {
  const int size = e.paired_size();
  const int immediate = std::min(size, 4);
  constexpr int kCompare = 7;
  if (e.opcode < 0x40 && e.opcode % 8 < 4) {
    return Change(size, 0, e.opcode % 8 < 2 && e.opcode / 8 != kCompare);
  }
  if (e.opcode == 0x63) return Read(4);
  if (e.opcode == 0x69) return Read(size, immediate);
  if (e.opcode == 0x6b) return Read(size, 1);
  if (e.In(0x80, 0x83)) {
    return Change(size, e.opcode == 0x81 ? immediate : 1,
                  e.extension != kCompare);
  }
  if (e.In(0x84, 0x85) || e.In(0x8a, 0x8b)) return Read(size);
  if (e.In(0x86, 0x87) || e.In(0xd0, 0xd3)) return Change(size);
  if (e.In(0x88, 0x89)) return Write(size);
  if (e.In(0xc0, 0xc1)) return Change(size, 1);
  if (e.In(0xc6, 0xc7)) return Write(size, immediate);
  if (e.In(0xf6, 0xf7)) {
    return Change(size, e.extension < 2 ? immediate : 0, e.extension / 2 == 1);
  }
  if (e.In(0xfe, 0xff) && e.extension < 2) return Change(size);
  if (e.opcode == 0xff && e.extension == 6) return Read(8);
  return {};
}

Effect TwoByteIntegerEffect(const Encoding& e) {
  const int size = e.operand_size();
  if (e.In(0x40, 0x4f) || e.opcode == 0xaf || e.opcode == 0xb8 ||
      e.In(0xbc, 0xbd)) {
    return Read(size);
  }
  if (e.In(0x90, 0x9f)) return Write(1);
  if (e.In(0xb0, 0xb1) || e.In(0xc0, 0xc1)) return Change(e.paired_size());
  if (e.In(0xb6, 0xb7) || e.In(0xbe, 0xbf)) return Read(1 + e.opcode % 2);
  if (e.opcode == 0xba) return Change(size, 1, e.extension != 4);
  if (e.opcode == 0xc3) return Write(size);
  return {};
}

Effect TwoByteVectorEffect(const Encoding& e) {
  const int vector = e.vector_size;
  switch (e.opcode) {
    case 0x10:
      return Read(e.float_size());
    case 0x11:
      return Write(e.float_size());
    case 0x12:
    case 0x16:
      return e.repeat == 0xf3 || vector > 16 ? Read(vector) : Read(8);
    case 0x13:
    case 0x17:
    case 0xd6:
      return Write(8);
    case 0x28:
    case 0x6f:
      return Read(vector);
    case 0x29:
    case 0x2b:
    case 0x7f:
    case 0xe7:
      return Write(vector);
    case 0x2a:
    case 0x6e:
      return Read(e.integer_size());
    case 0x2e:
    case 0x2f:
      return Read(e.has_66 ? 8 : 4);
    case 0x70:
      return Read(vector, 1);
    case 0x7e:
      return e.repeat == 0xf3 ? Read(8) : Write(e.integer_size());
    case 0xc4:
      return Read(2, 1);
    default:
      break;
  }
  if (e.In(0x2c, 0x2d) || (e.In(0x51, 0x5f) && e.opcode != 0x5b)) {
    return Read(e.float_size());
  }
  const bool packed = e.In(0x60, 0x6d) || e.In(0x74, 0x76) || e.In(0xd4, 0xfe);
  return packed && e.has_66 ? Read(vector) : Effect();
}

Effect ThreeByteEffect(const Encoding& e) {
  if (e.map == 2) {
    if (e.opcode == 0xf0 && !e.vex)
      return Read(e.repeat ? 1 : e.operand_size());
    if (e.opcode == 0xf1 && !e.vex) {
      return e.repeat != 0 ? Read(e.operand_size()) : Write(e.operand_size());
    }
    if (e.opcode == 0x2a) return Read(e.vector_size);
    if (e.opcode == 0x18 || e.opcode == 0x58) return Read(4);
    if (e.opcode == 0x19 || e.opcode == 0x59) return Read(8);
    if (e.vex && e.In(0xf2, 0xf7)) return Read(e.integer_size());
  } else if (e.map == 3) {
    if (e.In(0x14, 0x15)) return Write(1 + e.opcode % 2, 1);
    if (e.In(0x16, 0x17)) return Write(e.integer_size(), 1);
    if (e.opcode == 0x20) return Read(1, 1);
    if (e.In(0x21, 0x22)) return Read(e.integer_size(), 1);
    if (e.opcode == 0x18 || e.opcode == 0x38) return Read(16, 1);
    if (e.opcode == 0x19 || e.opcode == 0x39) return Write(16, 1);
    if (e.In(0x3e, 0x3f)) return Read(e.vector_size, 1);
  }
  return {};
}

Effect EffectOf(const Encoding& e) {
  if (e.map == 0) return OneByteEffect(e);
  if (e.map > 1) return ThreeByteEffect(e);
  const Effect integer = e.vex ? Effect() : TwoByteIntegerEffect(e);
  return integer.size != 0 ? integer : TwoByteVectorEffect(e);
}

int OperandLength(const uint8_t* modrm) {
  const int mode = *modrm >> 6;
  const bool has_index = (*modrm & 7) == 4;
  const int base = modrm[has_index ? 1 : 0] & 7;
  return 1 + has_index + (mode == 1 ? 1 : mode == 2 || base == 5 ? 4 : 0);
}

// The commonest cases, which are quicker done than run.
Form SimpleForm(const Encoding& e) {
  if (e.vex) return Form::kGeneral;
  if ((e.map == 0 && e.opcode == 0x8b) || (e.map == 1 && e.In(0xb6, 0xb7))) {
    return e.has_66 ? Form::kGeneral : Form::kLoad;
  }
  if (e.map != 0) return Form::kGeneral;
  const bool high_byte = e.opcode == 0x88 && e.rex == 0 && e.extension >= 4;
  if (e.In(0x88, 0x89) && !high_byte) return Form::kStore;
  return e.In(0xc6, 0xc7) ? Form::kStoreImmediate : Form::kGeneral;
}

}  // namespace

std::optional<Instruction> DecodeInstruction(const uint8_t* code) {
  Encoding e;
  const uint8_t* at = ReadOpcode(code, e);
  const auto here = [&] { return static_cast<int>(at - code); };
  if (e.map == 0 && (e.In(0xa4, 0xa5) || e.In(0xaa, 0xab))) {
    return Instruction{
        .form = e.opcode < 0xaa ? Form::kCopyString : Form::kFillString,
        .size = e.paired_size(),
        .repeated = e.repeat != 0,
        .length = here()};
  }
  if (e.map == 0 && e.In(0xa1, 0xa3) && !e.has_66) {
    const bool loads = e.opcode == 0xa1;
    return Instruction{.form = loads ? Form::kLoad : Form::kStore,
                       .size = e.paired_size(),
                       .reads = loads,
                       .writes = !loads,
                       .length = here() + 8};
  }
  e.extension = *at >> 3 & 7;
  const Effect effect = EffectOf(e);
  if (effect.size == 0 || *at >> 6 == 3) return std::nullopt;
  // A masked store must keep the bytes that it leaves out.
  Instruction instruction{.form = SimpleForm(e),
                          .size = effect.size,
                          .reads = effect.reads || e.masked,
                          .writes = effect.writes,
                          .reg = e.extension + (e.rex & 4) * 2,
                          .operand_begin = here()};
  at += OperandLength(at);
  instruction.operand_end = here();
  int32_t immediate = 0;
  std::memcpy(&immediate, at, effect.immediate_size);
  instruction.immediate = immediate;
  instruction.length = here() + effect.immediate_size;
  return instruction;
}

uint8_t* Redirect(const Instruction& instruction, const uint8_t* code,
                  const void* operand, uint8_t* copy) {
  constexpr uint8_t kRelativeToRip = 5;
  uint8_t* modrm = std::copy_n(code, instruction.operand_begin, copy);
  *modrm = (code[instruction.operand_begin] & 0x38) | kRelativeToRip;
  uint8_t* end = std::copy(code + instruction.operand_end,
                           code + instruction.length, modrm + 5);
  const auto distance =
      static_cast<int32_t>(static_cast<const uint8_t*>(operand) - end);
  std::memcpy(modrm + 1, &distance, sizeof(distance));
  return end;
}

}  // namespace rtshim
