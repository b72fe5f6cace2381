// The values that a question chooses from.
//
// They are round numbers that lie close enough for an answer within 1%, and do
// not depend on the order of the runs. So an answer reads well, and is the same
// on any number of host cores.

#ifndef RTSHIM_CLI_QUESTIONS_LADDER_H_
#define RTSHIM_CLI_QUESTIONS_LADDER_H_

#include <string>
#include <vector>

namespace rtshim::questions {

// Each rises from `low` to `high`, and has both. 0 <= low <= high.

// Steps of at most 0.5%. From zero, the first step is a millionth of `high`.
std::vector<double> RealLadder(double low, double high);
// Every whole number below 1000, then steps of at most 0.5% and powers of two.
std::vector<double> WholeLadder(double low, double high);
// Each whole number below 256 times each power of two: steps below 0.8%.
std::vector<double> BinaryLadder(double low, double high);

// A rung, without the noise of binary fractions.
std::string FormatRung(double value);

}  // namespace rtshim::questions

#endif  // RTSHIM_CLI_QUESTIONS_LADDER_H_
