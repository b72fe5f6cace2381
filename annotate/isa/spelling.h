// How one version of Capstone prints an instruction.

#ifndef RTSHIM_ANNOTATE_ISA_SPELLING_H_
#define RTSHIM_ANNOTATE_ISA_SPELLING_H_

#include <string>

namespace rtshim::annotate {

struct Spelling {
  // What a fingerprint hashes: nothing parts the two.
  std::string Joined() const { return mnemonic + operands; }

  std::string mnemonic;
  std::string operands;
};

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_ISA_SPELLING_H_
