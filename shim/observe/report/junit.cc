#include "shim/observe/report/junit.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>

#include "base/text.h"
#include "shim/observe/report/verdict_text.h"

namespace rtshim {
namespace {

// XML has no way to write what is not UTF-8, or most control characters.
std::string Escaped(std::string_view text) {
  std::string xml;
  while (!text.empty()) {
    const size_t length = Utf8Length(text);
    const char first = text.front();
    if (length == 0 || (absl::ascii_iscntrl(first) && first != '\n')) {
      xml += '?';
    } else if (absl::StrContains("<>&\"\n", first)) {
      absl::StrAppend(&xml, "&#", int{first}, ";");
    } else {
      xml += text.substr(0, length);
    }
    text.remove_prefix(std::max<size_t>(length, 1));
  }
  return xml;
}

class Suite {
 public:
  explicit Suite(const std::string& name) : name_(Escaped(name)) {}

  // A miss is a failure, and a doubt an error: neither passes.
  void Add(const std::string& name, Verdict verdict,
           const std::string& message) {
    ++counts_[static_cast<size_t>(verdict)];
    absl::StrAppend(&cases_, "    <testcase classname=\"", name_, "\" name=\"",
                    Escaped(name), "\" time=\"0\">\n      ");
    const std::string text = Escaped(message);
    if (verdict == Verdict::kMet) {
      absl::StrAppend(&cases_, "<system-out>", text, "</system-out>");
    } else {
      const char* element = verdict == Verdict::kMissed ? "failure" : "error";
      absl::StrAppendFormat(&cases_, R"(<%s type="%s" message="%s">%s</%s>)",
                            element, NameOf(verdict), text, text, element);
    }
    cases_ += "\n    </testcase>\n";
  }

  std::string Xml(const Judgement& judgement, Duration time) const {
    const auto [met, unknown, missed] = counts_;
    const std::string totals = absl::StrFormat(
        R"(name="%s" tests="%d" failures="%d" errors="%d" time="%.3f")", name_,
        met + unknown + missed, missed, unknown, time.seconds());
    return absl::StrCat(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites ", totals,
        ">\n  <testsuite ", totals,
        ">\n    <properties>\n      <property name=\"rtshim.format\" "
        "value=\"1\"/>\n"
        "      <property name=\"verdict\" value=\"",
        NameOf(judgement.verdict), "\"/>\n    </properties>\n", cases_,
        "  </testsuite>\n</testsuites>\n");
  }

 private:
  const std::string name_;
  std::array<int, kVerdictNames.size()> counts_{};
  std::string cases_;
};

}  // namespace

std::string JunitXml(const std::string& program, const Judgement& judgement,
                     const Demands& demands, Duration wall_time) {
  Suite suite(program.substr(program.rfind('/') + 1));
  std::map<std::string, int> uses;
  for (const Checked& one : judgement.checked) {
    std::string name =
        absl::StrCat(one.is_chain ? "chain " : "thread ", one.name);
    if (const int use = ++uses[name]; use > 1)
      absl::StrAppend(&name, " #", use);
    std::string message = absl::StrFormat(
        "%d of %d missed; the least margin is %s", one.jobs->misses(),
        one.jobs->count(), MarginText(one.jobs->least_margin()));
    if (demands.margin_percent > 0)
      absl::StrAppendFormat(&message, ", and %g%% is demanded",
                            demands.margin_percent);
    suite.Add(name, one.verdict, message);
  }
  suite.Add("doubts",
            judgement.doubts.empty() ? Verdict::kMet : Verdict::kUnknown,
            DoubtLines(judgement));
  return suite.Xml(judgement, wall_time);
}

}  // namespace rtshim
