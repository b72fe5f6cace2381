// libFuzzer's way into the parser that $PARSER names.

#include <cstdlib>

#include "tests/fuzz/parsers.h"

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, size_t size) {
  static const rtshim::fuzz::Parser parser =
      rtshim::fuzz::Parsers().at(std::getenv("PARSER"));
  parser({bytes, size});
  return 0;
}
