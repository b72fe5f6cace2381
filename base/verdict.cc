#include "base/verdict.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "base/text.h"

namespace rtshim {
namespace {

struct Description {
  const char* id;
  const char* remedy;
};

// In the order of Doubt.
constexpr std::array<Description, kDoubts> kDescriptions = {{
    {"default-cost",
     "rebuild its library with rtshim-cc, or give the function a cost in "
     "library.costs"},
    {"average-cost",
     "rebuild its library with rtshim-cc, so that the cost follows the input"},
    {"estimated-function", "run 'rtshim calibrate' with the target's binary"},
    {"target-only-code", "run 'rtshim calibrate' with the target's binary"},
    {"host-time", "rebuild that code with rtshim-cc"},
    {"free-code", "rebuild the program with rtshim-cc"},
    {"disk-io",
     "move it to a thread without a deadline, or model the disk as a device"},
    {"network-io",
     "move it to a thread without a deadline, or model the network as a "
     "device"},
    {"overloaded-loop",
     "declare its period in [[threads]], or mark its jobs with "
     "rtshim_job_begin"},
    {"unclear-job", "mark its jobs with rtshim_job_begin and rtshim_job_end"},
    {"no-job",
     "check the name, run for longer, or mark the jobs with rtshim_job_begin"},
    {"no-deadline",
     "declare a period or a deadline in [[threads]], or a deadline in "
     "[[chains]]"},
    {"child-process", "run that program by itself, or use threads"},
    {"program-failed", "mend the failure, or end the run with --until"},
}};

}  // namespace

const char* IdOf(Doubt doubt) {
  return kDescriptions[static_cast<size_t>(doubt)].id;
}

const char* RemedyOf(Doubt doubt) {
  return kDescriptions[static_cast<size_t>(doubt)].remedy;
}

StatusOr<DoubtSet> ParseDoubts(const std::string& ids) {
  DoubtSet doubts;
  const std::vector<std::string> words =
      absl::StrSplit(ids, absl::ByAnyChar(", \t\r\n"), absl::SkipEmpty());
  for (const std::string& word : words) {
    const auto* found = std::ranges::find(
        kDescriptions, absl::AsciiStrToLower(word), &Description::id);
    if (found == kDescriptions.end()) {
      std::string message = Quoted(word) + " is no doubt's id; the ids are";
      for (const Description& known : kDescriptions) {
        absl::StrAppend(&message, &known == kDescriptions.data() ? " " : ", ",
                        known.id);
      }
      return Failure(message);
    }
    doubts.Add(static_cast<Doubt>(found - kDescriptions.begin()));
  }
  return doubts;
}

StatusOr<double> ParseMargin(const std::string& text) {
  double percent = 0;
  if (absl::SimpleAtod(absl::StripSuffix(absl::StripAsciiWhitespace(text), "%"),
                       &percent) &&
      percent >= 0 && percent < 100) {
    return percent;
  }
  return Failure(
      Quoted(text) +
      " is no margin; give a percentage from 0 to below 100, such as 20");
}

}  // namespace rtshim
