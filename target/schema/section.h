// The schema of a target file: its sections, bound to one Target.
//
// To add a section, write a function like those below in a file of its own
// named *_section.cc, and call it from Describe.

#ifndef RTSHIM_TARGET_SCHEMA_SECTION_H_
#define RTSHIM_TARGET_SCHEMA_SECTION_H_

#include <cstddef>
#include <functional>
#include <vector>

#include "base/status.h"
#include "target/schema/field.h"
#include "target/target.h"

namespace rtshim::schema {

// One [table], or one entry of a [[list]].
struct Table {
  std::vector<Field> fields;
  // What must hold between keys. It runs once the whole target is known.
  std::function<Status()> check = OkStatus;
};

struct Section {
  const char* name;  // With dots: "os.costs".
  const char* help;
  std::function<Table(size_t entry)> table;
  // Only a [[list]] has these. Resizing invalidates its tables.
  std::function<size_t()> size = nullptr;
  std::function<void(size_t)> resize = nullptr;

  bool is_list() const { return size != nullptr; }
  size_t entries() const { return is_list() ? size() : 1; }
};

// A [name] section, whose table `describe` makes from the target.
inline Section SingleSection(const char* name, const char* help, Target& target,
                             Table (*describe)(Target&)) {
  return {name, help, [&target, describe](size_t) { return describe(target); }};
}

// A [[name]] section with one table for each of `entries`.
template <typename Entry>
Section ListSection(const char* name, const char* help, Target& target,
                    std::vector<Entry>& entries,
                    Table (*describe)(Target&, Entry&)) {
  return {name, help,
          [&target, &entries, describe](size_t i) {
            return describe(target, entries[i]);
          },
          [&entries] { return entries.size(); },
          [&entries](size_t size) { entries.resize(size); }};
}

Section CpuSection(Target& target);
Section CachesSection(Target& target);
Section CacheSection(Target& target, CacheLevel level);
Section BusSection(Target& target);
Section MemorySection(Target& target);
Section EnergySection(Target& target);
Section LibrarySection(Target& target);
Section OsSection(Target& target);
Section OsCostsSection(Target& target);
Section ThreadsSection(Target& target);
Section ChainsSection(Target& target);
Section GicSection(Target& target);
Section InterruptsSection(Target& target);
Section BusesSection(Target& target);
Section DevicesSection(Target& target);
Section ResourcesSection(Target& target);
Section StepsSection(Target& target);
Section WorkloadsSection(Target& target);
Section ProbesSection(Target& target);
Section BackplaneSection(Target& target);
Section SimSection(Target& target);

// Every section, in the order in which they are printed.
inline std::vector<Section> Describe(Target& target) {
  return {
      CpuSection(target),          //
      CachesSection(target),       //
      CacheSection(target, kL1i),  //
      CacheSection(target, kL1d),  //
      CacheSection(target, kL2),   //
      CacheSection(target, kL3),   //
      BusSection(target),          //
      MemorySection(target),       //
      EnergySection(target),       //
      LibrarySection(target),      //
      OsSection(target),           //
      OsCostsSection(target),      //
      ThreadsSection(target),      //
      ChainsSection(target),       //
      GicSection(target),          //
      InterruptsSection(target),   //
      BusesSection(target),        //
      DevicesSection(target),      //
      ResourcesSection(target),    //
      StepsSection(target),        //
      WorkloadsSection(target),    //
      ProbesSection(target),       //
      BackplaneSection(target),    //
      SimSection(target),          //
  };
}

}  // namespace rtshim::schema

#endif  // RTSHIM_TARGET_SCHEMA_SECTION_H_
