// Turns layers of assignments into a Target.
//
// Layers come in order: the file that is extended, the file that extends it,
// then each --set. Their keys are looked up at once, but values are read only
// in Build, when the final clock is known that turns cycles into time.
//
// A later layer adds its [[list]] entries to the earlier ones, except that an
// entry with the `name` of an earlier one changes that one. `list = []` drops
// the earlier ones.

#ifndef RTSHIM_TARGET_SCHEMA_BUILDER_H_
#define RTSHIM_TARGET_SCHEMA_BUILDER_H_

#include <cstddef>
#include <string>
#include <vector>

#include "base/status.h"
#include "target/schema/document.h"
#include "target/schema/section.h"
#include "target/target.h"

namespace rtshim::schema {

inline constexpr size_t kMaxListEntries = 1024;

class Builder {
 public:
  Builder();
  Builder(const Builder&) = delete;
  Builder& operator=(const Builder&) = delete;

  // `label` names the file in errors; relative paths start from `folder`.
  Status AddFile(const std::vector<Assignment>& assignments,
                 const std::string& label, const std::string& folder);
  // "cpu.cores=2"; in a list "threads.0.nice=5" or "threads.logger.nice=5".
  Status AddOverride(const std::string& text);

  StatusOr<Target> Build();

 private:
  struct Setting {
    std::string key;
    std::string value;
    std::string origin;  // "board.toml:12", or "--set".
    std::string folder;
  };
  using Entry = std::vector<Setting>;
  struct Part {
    Section section;
    std::vector<std::string> keys;
    std::vector<Entry> entries;
  };

  Part* FindPart(const std::string& name);
  Status UnknownKey(const std::string& origin, const std::string& path) const;
  Status Add(Part& part, size_t entry, Setting setting);
  Status AddTable(Part& part, size_t inherited, Entry settings);
  // Reads the values of the clock alone, or of everything else.
  Status Apply(const Part& part, bool clock);

  Target target_;
  std::vector<Part> parts_;
};

}  // namespace rtshim::schema

#endif  // RTSHIM_TARGET_SCHEMA_BUILDER_H_
