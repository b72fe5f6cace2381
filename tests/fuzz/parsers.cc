#include "tests/fuzz/parsers.h"

#include <absl/strings/str_split.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <sstream>
#include <vector>

#include "annotate/binary/listing.h"
#include "base/text.h"
#include "base/units.h"
#include "cli/job_trace.h"
#include "cli/program.h"
#include "target/loader.h"

namespace rtshim::fuzz {
namespace {

void Require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "broken promise: %s\n", promise);
  std::abort();
}

void RequireMessage(const Status& status) {
  Require(status.ok() || !status.message().empty(), "an error has a message");
}

// The path of a file that holds `bytes` until the next call.
std::string AsFile(const std::string& bytes) {
  static const int file = memfd_create("input", 0);
  Require(ftruncate(file, 0) == 0 &&
              pwrite(file, bytes.data(), bytes.size(), 0) == std::ssize(bytes),
          "the input can be stored");
  return "/proc/self/fd/" + std::to_string(file);
}

template <typename T, typename Parse, typename Format>
void RoundTrip(const std::string& text, Parse parse, Format format) {
  const StatusOr<T> value = parse(text);
  RequireMessage(value.status());
  Require(!value.ok() || *parse(format(*value)) == *value,
          "a printed quantity reads back");
}

void Units(const std::string& bytes) {
  RoundTrip<Duration>(
      bytes,
      [](const std::string& text) {
        return ParseDuration(text, Frequency(1'200'000'000));
      },
      FormatDurationExactly);
  RoundTrip<Frequency>(bytes, ParseFrequency, FormatFrequency);
  RoundTrip<int64_t>(bytes, ParseByteSize, FormatByteSize);
}

// Lines after a "--set" line are overrides.
void TargetFile(const std::string& bytes) {
  const std::pair<std::string, std::string> parts =
      absl::StrSplit(bytes, absl::MaxSplits("\n--set\n", 1));
  const std::vector<std::string> overrides =
      absl::StrSplit(parts.second, '\n', absl::SkipEmpty());
  // Files that the input names must be none of this machine's.
  if (bytes.find('/') != std::string::npos) return;
  const StatusOr<Target> target = ParseTarget(parts.first, overrides);
  RequireMessage(target.status());
  if (!target.ok()) return;
  const std::string printed = TargetToToml(*target);
  const StatusOr<Target> again = ParseTarget(printed, {});
  Require(again.ok() && TargetToToml(*again) == printed,
          "a printed target reads back");
}

void Trace(const std::string& bytes) {
  const StatusOr<JobTrace> trace = ReadJobTrace(AsFile(bytes));
  RequireMessage(trace.status());
  if (!trace.ok()) return;
  const ResponseError error = Compare(*trace, *trace).all;
  Require(error.jobs > 0 && error.unpaired == 0 && error.largest_percent == 0,
          "a trace equals itself");
}

void Program(const std::string& bytes) {
  RequireMessage(FindProgram(AsFile(bytes)).status());
}

void TargetElf(const std::string& bytes) {
  annotate::ListingRequest request;
  request.path = AsFile(bytes);
  std::ostringstream out;
  RequireMessage(annotate::WriteListing(request, out));
}

}  // namespace

const std::map<std::string, Parser>& Parsers() {
  static const std::map<std::string, Parser> parsers = {
      {"elf", TargetElf}, {"program", Program}, {"target", TargetFile},
      {"trace", Trace},   {"units", Units},
  };
  return parsers;
}

}  // namespace rtshim::fuzz
