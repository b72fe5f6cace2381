// toml++, as every file here must include it: two configurations of it in one
// program would share their inline functions, and parse nothing.

#ifndef RTSHIM_BASE_TOML_H_
#define RTSHIM_BASE_TOML_H_

// Header-only, and without streams: they follow the program's locale.
#define TOML_HEADER_ONLY 1
#define TOML_EXCEPTIONS 0
#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 16
#define TOML_FLOAT_CHARCONV 1
#if __has_include(<toml++/impl/preprocessor.hpp>)  // Since toml++ 3.4.
#include <toml++/impl/preprocessor.hpp>
#else
#include <toml++/impl/preprocessor.h>
#endif
// toml++ assumes things of its input that a malformed file breaks.
#undef TOML_ASSERT_ASSUME
#define TOML_ASSERT_ASSUME(condition) static_assert(true)
#include <toml++/toml.h>

#endif  // RTSHIM_BASE_TOML_H_
