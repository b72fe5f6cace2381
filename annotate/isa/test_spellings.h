// Checks that an instruction set spells its code as Capstone 4 does.

#ifndef RTSHIM_ANNOTATE_ISA_TEST_SPELLINGS_H_
#define RTSHIM_ANNOTATE_ISA_TEST_SPELLINGS_H_

#include <gtest/gtest.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "annotate/isa/spelling.h"
#include "annotate/isa/test_descriptions.h"

namespace rtshim::annotate {

// What each version prints. A space follows the mnemonic.
struct Texts {
  std::string capstone4;
  std::string capstone5;
};

inline Spelling ParseSpelling(const std::string& text) {
  const size_t space = text.find(' ');
  if (space == std::string::npos) return {text, ""};
  return {text.substr(0, space), text.substr(space + 1)};
}

// Checks the installed Capstone, and Capstone 5's text whichever that is.
template <size_t kCount>
void ExpectCapstone4sText(Isa isa,
                          Spelling (*respell)(Spelling,
                                              std::string_view encoding),
                          const Case<Texts> (&cases)[kCount]) {
  const std::vector<Instruction> code = AssembleCases(isa, cases);
  ASSERT_EQ(code.size(), kCount);
  for (size_t i = 0; i < kCount; ++i) {
    SCOPED_TRACE(cases[i].source);
    const auto& [older, newer] = cases[i].expected;
    EXPECT_EQ(InstructionSetOf(isa).FingerprintText(code[i]),
              ParseSpelling(older).Joined());
    EXPECT_EQ(respell(ParseSpelling(newer), code[i].encoding).Joined(),
              ParseSpelling(older).Joined());
  }
}

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_TEST_SPELLINGS_H_
