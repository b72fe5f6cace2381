// The syntax of a target file, with no knowledge of its keys.
//
// The syntax is TOML, with these allowances for files that people type: letter
// case and "-" for "_" in keys, values without quotes (clock = 1.2GHz), and
// semicolons that start a comment or end a line.

#ifndef RTSHIM_TARGET_SCHEMA_DOCUMENT_H_
#define RTSHIM_TARGET_SCHEMA_DOCUMENT_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "base/status.h"

namespace rtshim::schema {

struct Assignment {
  std::string table;            // "os.costs", or empty at the top of the file.
  std::optional<size_t> entry;  // Which [[table]] of the file it stands in.
  std::string key;              // Empty where a table has no keys.
  std::string value;            // Arrays as "[1,2]", strings without quotes.
  size_t line = 0;

  std::string path() const {
    return table.empty() || key.empty() ? table + key : table + "." + key;
  }
};

// The assignments of decoded `text`, in its order. Errors begin with `label`.
StatusOr<std::vector<Assignment>> ParseDocument(const std::string& text,
                                                const std::string& label);

// A key in the one spelling that the schema uses.
std::string CanonicalKey(std::string key);

// Ordinary TOML for one string and one number.
std::string TomlString(const std::string& text);
std::string TomlNumber(double number);

}  // namespace rtshim::schema

#endif  // RTSHIM_TARGET_SCHEMA_DOCUMENT_H_
