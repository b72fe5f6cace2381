// What the driver tells the plugin that it loads into clang.
//
// They travel in the environment, which leaves clang's command line, as build
// systems read it from `-v`, in its usual form.

#ifndef RTSHIM_ANNOTATE_COMPILER_OPTIONS_H_
#define RTSHIM_ANNOTATE_COMPILER_OPTIONS_H_

#include <optional>
#include <string>

namespace rtshim::annotate {

struct Options {
  std::string target;  // As TOML text, for the runtime.
  std::string isa;
  std::string cpu;
  std::string include_path;  // The folders of -I and its like, a line each.
  std::optional<bool> times_pipeline;
  std::optional<bool> records_accesses;

  // The user's flags that leave no trace in the IR. Unset is clang's default.
  std::optional<bool> unroll_loops;
  std::optional<bool> vectorize_loops;
  std::optional<bool> vectorize_blocks;
  std::optional<bool> omit_frame_pointer;
  std::optional<bool> omit_leaf_frame_pointer;
  std::optional<bool> function_sections;
  std::optional<bool> is_quiet;

  void Export() const;
  static Options Import();
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_OPTIONS_H_
