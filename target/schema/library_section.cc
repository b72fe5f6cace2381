#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

Table LibraryTable(Target& target) {
  LibrarySettings& library = target.library;
  return {{
      {"costs", library.costs, Path(),
       "A file of fitted costs. By default, those of Debian 12's libraries "
       "for the instruction set."},
      {"default_instructions", library.default_instructions,
       Integer(0, 1'000'000'000),
       "What a call costs if the file does not list its function."},
  }};
}

}  // namespace

Section LibrarySection(Target& target) {
  return SingleSection("library",
                       "Calls from rebuilt code into code that is not.", target,
                       LibraryTable);
}

}  // namespace rtshim::schema
