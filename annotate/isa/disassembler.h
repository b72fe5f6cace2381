// Capstone, set up to give the operands of one instruction at a time.

#ifndef RTSHIM_ANNOTATE_ISA_DISASSEMBLER_H_
#define RTSHIM_ANNOTATE_ISA_DISASSEMBLER_H_

#include <capstone/capstone.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace rtshim::annotate {

inline constexpr bool kIsCapstone4 = CS_API_MAJOR == 4;

class Disassembler {
 public:
  Disassembler(cs_arch architecture, cs_mode mode) {
    cs_open(architecture, mode, &handle_);
    cs_option(handle_, CS_OPT_DETAIL, CS_OPT_ON);
    decoded_ = cs_malloc(handle_);
  }
  Disassembler(const Disassembler&) = delete;
  Disassembler& operator=(const Disassembler&) = delete;
  ~Disassembler() {
    cs_free(decoded_, 1);
    cs_close(&handle_);
  }

  // The first instruction of `code`, or null. It lasts until the next call.
  const cs_insn* Decode(std::string_view code, uint64_t address) {
    const auto* bytes = reinterpret_cast<const uint8_t*>(code.data());
    size_t size = code.size();
    return cs_disasm_iter(handle_, &bytes, &size, &address, decoded_) ? decoded_
                                                                      : nullptr;
  }

  // Empty for no register.
  std::string Name(unsigned reg) const {
    return reg == 0 ? "" : cs_reg_name(handle_, reg);
  }

 private:
  csh handle_ = 0;
  cs_insn* decoded_ = nullptr;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_DISASSEMBLER_H_
