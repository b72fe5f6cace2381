// Kinds of value, groups of keys and checks that the hardware sections share.
//
// A check's message begins with the key at fault, which leads to its line.

#ifndef RTSHIM_TARGET_SCHEMA_HARDWARE_FIELDS_H_
#define RTSHIM_TARGET_SCHEMA_HARDWARE_FIELDS_H_

#include <absl/strings/str_cat.h>

#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

#include "base/status.h"
#include "base/text.h"
#include "target/hardware_settings.h"
#include "target/schema/field.h"

namespace rtshim::schema {

Type<std::vector<std::string>> Words();  // ["a", "b"] or "a, b".
Type<std::vector<double>> Weights();
Type<std::vector<int>> QueueList();
Type<int64_t> Speed();  // "400 MB/s", "1 GiB/s", "100 Mbit/s".
Type<int64_t> Address();
Type<int> SignalNumber();
// Keeps its meaning when the program runs in another folder.
Type<std::string> AbsolutePath();
Type<Distribution> DistributionChoice();

template <typename... Parts>
Status Fault(const Parts&... parts) {
  return Failure(absl::StrCat(parts...));
}

// The first that is not OK.
Status FirstOf(std::initializer_list<Status> statuses);

// Inserts the keys of `arrivals` before `fields[position]`.
void AddArrivalFields(ArrivalSettings& arrivals, size_t position,
                      std::vector<Field>& fields);
// Also reads the recorded times.
Status CheckArrivals(ArrivalSettings& arrivals);

Status CheckCores(const char* key, const std::vector<int>& cores, int count);

// `entry`, which is one of `entries`, has a name of its own.
template <typename Entry>
Status CheckName(const Entry& entry, const std::vector<Entry>& entries) {
  if (entry.name.empty()) return Fault("name is missing; give each entry one");
  if (entry.name.find_first_of(",/\"\n") != std::string::npos) {
    return Fault("name ", Quoted(entry.name),
                 " has a comma, slash, quote or line end; leave it out");
  }
  if (&entries[IndexOf(entries, entry.name)] != &entry) {
    return Fault("name ", Quoted(entry.name), " is taken; choose another");
  }
  return OkStatus();
}

// `name` is empty, or that of an entry of [[section]].
template <typename Entry>
Status CheckReference(const char* key, const std::string& name,
                      const char* section, const std::vector<Entry>& entries) {
  if (name.empty() || IndexOf(entries, name) >= 0) return OkStatus();
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const Entry& entry : entries) names.push_back(entry.name);
  return Fault(key, " names ", Quoted(name), ", which is not in [[", section,
               "]]; ",
               names.empty() ? "add it"
                             : "did you mean '" + Nearest(name, names) + "'?");
}

}  // namespace rtshim::schema

#endif  // RTSHIM_TARGET_SCHEMA_HARDWARE_FIELDS_H_
