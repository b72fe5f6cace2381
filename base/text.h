// Text files as people save them.
//
// Every file that a person may have edited comes in through DecodeText, so the
// parsers behind it see one form only: valid UTF-8 with "\n" line ends. Line
// numbers stay as the person's editor shows them.

#ifndef RTSHIM_BASE_TEXT_H_
#define RTSHIM_BASE_TEXT_H_

#include <cstddef>
#include <string>
#include <string_view>

#include "base/status.h"

namespace rtshim {

// Takes UTF-8 or UTF-16, with or without a byte-order mark, and any line ends.
// A byte that is no UTF-8 is read as Windows-1252, which is right for "µs" and
// harmless in a comment. Typographic spaces and quotes become plain ones.
StatusOr<std::string> DecodeText(std::string_view bytes);

// Reads and decodes a file of at most `max_bytes`. Errors begin with its path.
StatusOr<std::string> ReadTextFile(const std::string& path, size_t max_bytes);

// The bytes of the first character of `text`, which is not empty; 0 if they are
// no UTF-8.
size_t Utf8Length(std::string_view text);

// `text` in single quotes, cut short and on one line, for a message.
std::string Quoted(std::string_view text);

}  // namespace rtshim

#endif  // RTSHIM_BASE_TEXT_H_
