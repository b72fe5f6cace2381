#include <algorithm>

#include "base/text.h"
#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

Status CheckChain(const Target& target, const ChainSettings& chain) {
  if (chain.name.empty()) return Failure("a chain needs a name");
  if (std::ranges::count(target.chains, chain.name, &ChainSettings::name) > 1) {
    return Failure("name: two chains are called " + Quoted(chain.name) +
                   "; rename one");
  }
  if (chain.threads.empty()) {
    return Failure("threads: the chain " + Quoted(chain.name) +
                   " names no thread; list them in the order of the data, as "
                   "in [\"sensor\", \"actuator\"]");
  }
  return OkStatus();
}

Table ChainTable(Target& target, ChainSettings& chain) {
  return {{
              {"name", chain.name, Text(), "What the report calls it."},
              {"threads", chain.threads, TextList(),
               "Shell patterns for the names of its threads, in the order of "
               "the data."},
              {"deadline", chain.deadline, TimeSpan(Duration::Nanos(1)),
               "The time from the first thread's release by which the last "
               "must be done."},
          },
          [&] { return CheckChain(target, chain); }};
}

}  // namespace

Section ChainsSection(Target& target) {
  return ListSection("chains",
                     "Each entry follows data from thread to thread, and times "
                     "it from end to end.",
                     target, target.chains, ChainTable);
}

}  // namespace rtshim::schema
