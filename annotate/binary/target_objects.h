// Target objects travel inside host objects, so that archives and any build
// system carry them along.
//
// Each is one record in a section that is never loaded, and the host's linker
// concatenates the records: a line of "rtshim", the format's version and two
// sizes, then the object as zlib packs it. Packing also hides its strings from
// probes such as CMake's, which refuse to find theirs twice. Linking the
// objects gives the target binary.

#ifndef RTSHIM_ANNOTATE_BINARY_TARGET_OBJECTS_H_
#define RTSHIM_ANNOTATE_BINARY_TARGET_OBJECTS_H_

#include <string>
#include <string_view>

#include "annotate/binary/elf_file.h"
#include "base/status.h"

namespace rtshim::annotate {

inline constexpr std::string_view kTargetObjectSection = ".rtshim.target";

std::string TargetObjectRecord(std::string_view object);

// Whether any part of `host` was compiled by rtshim-cc.
bool HasTargetObjects(const ElfFile& host);

// The target that `host` was built for, as TOML text. Empty if it does not say.
std::string_view BuiltFor(const ElfFile& host);

// The bytes of the target binary. Calls into libraries stay unresolved.
StatusOr<std::string> LinkTargetBinary(const ElfFile& host);

// The same, written to `path`.
Status WriteTargetBinary(const ElfFile& host, const std::string& path);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_BINARY_TARGET_OBJECTS_H_
