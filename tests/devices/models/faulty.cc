// A plug-in that goes wrong in the way that its parameter `fault` names.

#include <rtshim/device.h>

#include <stdexcept>
#include <string>

namespace {

class Faulty final : public rtshim::plugin::Device {
 public:
  explicit Faulty(rtshim::plugin::Board& board) {
    const std::string fault = board.Parameter("fault", "");
    board.DeclareRegister("wide", 0, 8);
    if (fault == "overlap") board.DeclareRegister("narrow", 4, 4);
  }

  uint64_t Read(uint64_t /*offset*/, int /*size*/) override { return 0; }
  void Write(uint64_t /*offset*/, int /*size*/, uint64_t /*value*/) override {
    throw std::runtime_error("read-only");
  }
};

}  // namespace

RTSHIM_DEVICE(Faulty)
