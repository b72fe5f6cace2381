// Every parser that rtshim has of its own, as a function of bytes. Each may
// refuse its input, but aborts if it breaks a promise. tools/fuzz feeds them.

#ifndef RTSHIM_TESTS_FUZZ_PARSERS_H_
#define RTSHIM_TESTS_FUZZ_PARSERS_H_

#include <map>
#include <string>

namespace rtshim::fuzz {

using Parser = void (*)(const std::string& bytes);

// By the name of their folders in cases/.
const std::map<std::string, Parser>& Parsers();

}  // namespace rtshim::fuzz

#endif  // RTSHIM_TESTS_FUZZ_PARSERS_H_
