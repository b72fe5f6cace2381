#include "target/schema/builder.h"

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/text.h"

namespace rtshim::schema {
namespace {

template <typename... Parts>
Status ErrorAt(const std::string& origin, const Parts&... parts) {
  return Failure(absl::StrCat(origin, ": ", parts...));
}

std::string NameOf(const auto& entry) {
  std::string name;
  for (const auto& setting : entry) {
    if (setting.key == "name") name = setting.value;
  }
  return name;
}

// The index of the entry called `name` among the first `count`, or the size.
size_t FindEntry(const auto& entries, size_t count, const std::string& name) {
  for (size_t i = 0; i < count && !name.empty(); ++i) {
    if (NameOf(entries[i]) == name) return i;
  }
  return entries.size();
}

// Where the key was set that `fault` begins with, or else where `entry` ends.
std::string OriginOf(const Status& fault, const auto& entry) {
  const auto key =
      fault.message().substr(0, fault.message().find_first_of(": "));
  std::string origin = entry.empty() ? "target" : entry.back().origin;
  for (const auto& setting : entry) {
    if (setting.key == key) origin = setting.origin;
  }
  return origin;
}

}  // namespace

Builder::Builder() {
  for (Section& section : Describe(target_)) {
    Part& part = parts_.emplace_back(Part{std::move(section), {}, {}});
    if (part.section.is_list()) {
      part.section.resize(1);
    } else {
      part.entries.resize(1);
    }
    for (const Field& field : part.section.table(0).fields) {
      part.keys.emplace_back(field.key);
    }
    if (part.section.is_list()) part.section.resize(0);
  }
}

Builder::Part* Builder::FindPart(const std::string& name) {
  const auto found = std::ranges::find_if(
      parts_, [&](const Part& part) { return name == part.section.name; });
  return found == parts_.end() ? nullptr : &*found;
}

Status Builder::UnknownKey(const std::string& origin,
                           const std::string& path) const {
  std::vector<std::string> known = {"extends", "format"};
  for (const Part& part : parts_) {
    const std::string section = part.section.name;
    if (path == section) {
      return ErrorAt(origin, Quoted(path), " is a section; set a key in it, ",
                     "such as ", path, ".", part.keys.front());
    }
    known.push_back(section);
    for (const std::string& key : part.keys) {
      known.push_back(absl::StrCat(section, ".", key));
    }
  }
  const std::string nearest = Nearest(path, known);
  if (nearest == known[0] || nearest == known[1]) {
    return ErrorAt(origin, "unknown key ", Quoted(path), "; did you mean '",
                   nearest, "', in a file above its first section?");
  }
  return ErrorAt(origin, "unknown key ", Quoted(path), "; did you mean '",
                 nearest, "'?");
}

Status Builder::Add(Part& part, size_t entry, Setting setting) {
  if (std::ranges::find(part.keys, setting.key) == part.keys.end()) {
    return UnknownKey(setting.origin,
                      absl::StrCat(part.section.name, ".", setting.key));
  }
  if (entry >= kMaxListEntries) {
    return ErrorAt(setting.origin, "more than the limit of ", kMaxListEntries,
                   " [[", part.section.name, "]] entries");
  }
  if (entry == part.entries.size()) part.entries.emplace_back();
  part.entries[entry].push_back(std::move(setting));
  return OkStatus();
}

Status Builder::AddTable(Part& part, size_t inherited, Entry settings) {
  const size_t entry =
      part.section.is_list()
          ? FindEntry(part.entries, inherited, NameOf(settings))
          : 0;
  std::set<std::string> seen;
  for (Setting& setting : settings) {
    if (!seen.insert(setting.key).second) {
      return ErrorAt(setting.origin, part.section.name, ".", setting.key,
                     " is set twice; remove one");
    }
    Status added = Add(part, entry, std::move(setting));
    if (!added.ok()) return added;
  }
  return OkStatus();
}

Status Builder::AddFile(const std::vector<Assignment>& assignments,
                        const std::string& label, const std::string& folder) {
  // The file's tables in its order, and where to find each.
  std::vector<std::pair<Part*, Entry>> tables;
  std::map<std::pair<std::string, size_t>, size_t> positions;
  for (const Assignment& assignment : assignments) {
    const std::string origin = absl::StrCat(label, ":", assignment.line);
    Part* whole = FindPart(assignment.path());
    if (whole != nullptr && assignment.key.empty()) continue;
    if (whole != nullptr && whole->section.is_list() &&
        assignment.value == "[]") {
      whole->entries.clear();
      continue;
    }
    Part* part = FindPart(assignment.table);
    if (part == nullptr) return UnknownKey(origin, assignment.path());
    if (assignment.entry && !part->section.is_list()) {
      return ErrorAt(origin, "there is only one ", assignment.table,
                     " section; write [", assignment.table, "]");
    }
    const auto [position, is_new] = positions.try_emplace(
        {assignment.table, assignment.entry.value_or(-1)}, tables.size());
    if (is_new) tables.emplace_back(part, Entry());
    tables[position->second].second.push_back(
        {assignment.key, assignment.value, origin, folder});
  }
  std::map<std::string, size_t> inherited;
  for (auto& [part, settings] : tables) {
    const size_t count =
        inherited.try_emplace(part->section.name, part->entries.size())
            .first->second;
    Status added = AddTable(*part, count, std::move(settings));
    if (!added.ok()) return added;
  }
  return OkStatus();
}

Status Builder::AddOverride(const std::string& text) {
  const std::string origin = "--set";
  const std::string plain = DecodeText(text).value_or("");
  const size_t equals = plain.find('=');
  if (equals == std::string::npos) {
    return ErrorAt(origin, Quoted(text),
                   " is not KEY=VALUE, as in cpu.cores=2");
  }
  const std::string path =
      absl::StrReplaceAll(absl::StripAsciiWhitespace(plain.substr(0, equals)),
                          {{"[", "."}, {"]", ""}});
  const size_t first_dot = path.find('.');
  const size_t last_dot = path.rfind('.');
  Setting setting{CanonicalKey(path.substr(last_dot + 1)),
                  Unquoted(plain.substr(equals + 1)), origin, ""};

  Part* part = FindPart(CanonicalKey(path.substr(0, first_dot)));
  if (part == nullptr || !part->section.is_list()) {
    part = FindPart(CanonicalKey(path.substr(0, last_dot)));
    if (part == nullptr || last_dot == std::string::npos) {
      return UnknownKey(origin, CanonicalKey(path));
    }
    return Add(*part, 0, std::move(setting));
  }
  if (first_dot == last_dot) {
    return ErrorAt(origin, Quoted(path), " does not say which entry; write ",
                   part->section.name, ".NAME.KEY or ", part->section.name,
                   ".0.KEY");
  }
  const std::string name = path.substr(first_dot + 1, last_dot - first_dot - 1);
  const size_t count = part->entries.size();
  size_t entry = 0;
  if (!absl::SimpleAtoi(name, &entry)) {
    entry = FindEntry(part->entries, count, name);
    if (entry == count) {
      Status added = Add(*part, entry, {"name", name, origin, ""});
      if (!added.ok()) return added;
    }
  } else if (entry > count) {
    return ErrorAt(origin, Quoted(path), " is past the end: the target has ",
                   count, " [[", part->section.name, "]] entries");
  }
  return Add(*part, entry, std::move(setting));
}

Status Builder::Apply(const Part& part, bool clock) {
  const std::string section = part.section.name;
  for (size_t i = 0; i < part.entries.size(); ++i) {
    if (part.entries[i].empty()) continue;
    const Table table = part.section.table(i);
    for (const Setting& setting : part.entries[i]) {
      if ((section == "cpu" && setting.key == "clock") != clock) continue;
      const auto key = std::ranges::find(part.keys, setting.key);
      const Status set = table.fields[key - part.keys.begin()].set(
          setting.value, {target_.cpu.clock, setting.folder});
      if (!set.ok()) {
        return ErrorAt(setting.origin, section, ".", setting.key, ": ",
                       set.message());
      }
    }
  }
  return OkStatus();
}

StatusOr<Target> Builder::Build() {
  Status status = Apply(*FindPart("cpu"), /*clock=*/true);
  for (const Part& part : parts_) {
    if (part.section.is_list()) part.section.resize(part.entries.size());
    status.Update(Apply(part, /*clock=*/false));
  }
  if (!status.ok()) return status;
  for (const Part& part : parts_) {
    for (size_t i = 0; i < part.entries.size(); ++i) {
      status = part.section.table(i).check();
      if (status.ok()) continue;
      const Entry& entry = part.entries[i];
      return ErrorAt(OriginOf(status, entry), part.section.name, ": ",
                     status.message());
    }
  }
  return target_;
}

}  // namespace rtshim::schema
