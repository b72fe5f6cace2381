// Gives each parser its cases, whole and cut short. A case is a seed, or
// an input with which the fuzzer once broke the parser.

#include <gtest/gtest.h>

#include <filesystem>

#include "cli/files.h"
#include "tests/fuzz/parsers.h"

namespace rtshim::fuzz {
namespace {

TEST(Parsers, KeepTheirPromises) {
  for (const auto& [name, parser] : Parsers()) {
    int cases = 0;
    for (const auto& file :
         std::filesystem::directory_iterator("tests/fuzz/cases/" + name)) {
      std::string bytes = ReadFile(file.path());
      for (const size_t step = bytes.size() / 64 + 1; !bytes.empty();) {
        parser(bytes);
        bytes.resize(bytes.size() - std::min(step, bytes.size()));
      }
      ++cases;
    }
    EXPECT_GT(cases, 0) << name;
  }
}

}  // namespace
}  // namespace rtshim::fuzz
