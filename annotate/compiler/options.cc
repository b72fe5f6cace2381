#include "annotate/compiler/options.h"

#include <cstdlib>
#include <utility>

namespace rtshim::annotate {
namespace {

constexpr std::pair<const char*, std::string Options::*> kTexts[] = {
    {"RTSHIM_CC_TARGET", &Options::target},
    {"RTSHIM_CC_ISA", &Options::isa},
    {"RTSHIM_CC_CPU", &Options::cpu},
    {"RTSHIM_CC_INCLUDE_PATH", &Options::include_path},
};

constexpr std::pair<const char*, std::optional<bool> Options::*> kFlags[] = {
    {"RTSHIM_CC_TIMES_PIPELINE", &Options::times_pipeline},
    {"RTSHIM_CC_RECORDS_ACCESSES", &Options::records_accesses},
    {"RTSHIM_CC_UNROLL_LOOPS", &Options::unroll_loops},
    {"RTSHIM_CC_VECTORIZE_LOOPS", &Options::vectorize_loops},
    {"RTSHIM_CC_VECTORIZE_BLOCKS", &Options::vectorize_blocks},
    {"RTSHIM_CC_OMIT_FRAME_POINTER", &Options::omit_frame_pointer},
    {"RTSHIM_CC_OMIT_LEAF_FRAME_POINTER", &Options::omit_leaf_frame_pointer},
    {"RTSHIM_CC_FUNCTION_SECTIONS", &Options::function_sections},
    {"RTSHIM_CC_QUIET", &Options::is_quiet},
};

}  // namespace

void Options::Export() const {
  for (const auto& [name, text] : kTexts)
    setenv(name, (this->*text).c_str(), 1);
  for (const auto& [name, member] : kFlags) {
    if (const std::optional<bool> flag = this->*member) {
      setenv(name, *flag ? "1" : "0", 1);
    } else {
      unsetenv(name);
    }
  }
}

Options Options::Import() {
  Options options;
  for (const auto& [name, text] : kTexts) {
    if (const char* value = std::getenv(name)) options.*text = value;
  }
  for (const auto& [name, flag] : kFlags) {
    if (const char* value = std::getenv(name)) options.*flag = *value == '1';
  }
  return options;
}

}  // namespace rtshim::annotate
