// As much of x86-64 as it takes to tell what an instruction does to memory.
//
// Compilers and libc reach registers with far more than mov, but the result of
// an instruction need not be worked out here: a copy with its memory operand
// redirected can run on the host. This decoder gives what that takes, which is
// the size and direction of the access and the place of the operand's bytes.

#ifndef RTSHIM_SHIM_NATIVE_REGISTERS_INSTRUCTION_H_
#define RTSHIM_SHIM_NATIVE_REGISTERS_INSTRUCTION_H_

#include <cstdint>
#include <optional>

namespace rtshim {

struct Instruction {
  enum class Form : uint8_t {
    kGeneral,
    kLoad,            // mov or movzx to all of `reg`.
    kStore,           // mov from the low bytes of `reg`.
    kStoreImmediate,  // mov of `immediate`.
    kCopyString,      // movs
    kFillString,      // stos
  };

  Form form = Form::kGeneral;
  int size = 0;  // Of the access, in bytes.
  bool reads = false;
  bool writes = false;
  bool repeated = false;
  int reg = 0;  // As the instruction numbers it: 0 is rax, 1 is rcx.
  int64_t immediate = 0;

  int length = 0;
  int operand_begin = 0;  // The ModRM byte.
  int operand_end = 0;    // After the displacement.
};

// Nothing for an instruction that is not known here.
std::optional<Instruction> DecodeInstruction(const uint8_t* code);

// Writes a copy of a kGeneral instruction to `copy`, with `operand` as its
// memory operand, which must be within 2 GiB. Returns the end of the copy.
uint8_t* Redirect(const Instruction& instruction, const uint8_t* code,
                  const void* operand, uint8_t* copy);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_REGISTERS_INSTRUCTION_H_
