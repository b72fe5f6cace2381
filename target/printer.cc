#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include <nlohmann/json.hpp>
#include <type_traits>

#include "target/loader.h"
#include "target/schema/document.h"
#include "target/schema/section.h"

namespace rtshim {
namespace {

using schema::Field;
using schema::Section;

struct TomlValue {
  std::string operator()(std::monostate /*unset*/) const { return ""; }
  std::string operator()(bool value) const { return value ? "true" : "false"; }
  std::string operator()(int64_t value) const { return absl::StrCat(value); }
  std::string operator()(double value) const {
    return schema::TomlNumber(value);
  }
  std::string operator()(const std::string& value) const {
    return schema::TomlString(value);
  }
  std::string operator()(const std::vector<int>& value) const {
    return absl::StrCat("[", absl::StrJoin(value, ", "), "]");
  }
  std::string operator()(std::vector<std::string> value) const {
    for (std::string& item : value) item = schema::TomlString(item);
    return absl::StrCat("[", absl::StrJoin(value, ", "), "]");
  }
};

std::string Heading(const Section& section) {
  return section.is_list() ? absl::StrCat("[[", section.name, "]]")
                           : absl::StrCat("[", section.name, "]");
}

void AddFields(const schema::Table& table, nlohmann::ordered_json& object) {
  for (const Field& field : table.fields) {
    std::visit(
        [&]<typename T>(const T& value) {
          if constexpr (!std::is_same_v<T, std::monostate>) {
            object[field.key] = value;
          }
        },
        field.get());
  }
}

}  // namespace

std::string TargetToToml(const Target& target) {
  Target copy = target;
  std::string out =
      absl::StrCat("format = ", kTargetFormat,
                   "\nname = ", schema::TomlString(target.name), "\n");
  for (const Section& section : schema::Describe(copy)) {
    for (size_t i = 0; i < section.entries(); ++i) {
      absl::StrAppend(&out, "\n", Heading(section), "\n");
      for (const Field& field : section.table(i).fields) {
        const std::string value = std::visit(TomlValue(), field.get());
        if (!value.empty())
          absl::StrAppend(&out, field.key, " = ", value, "\n");
      }
    }
  }
  return out;
}

nlohmann::ordered_json TargetToJson(const Target& target) {
  using Json = nlohmann::ordered_json;
  Target copy = target;
  Json root = {{"format", kTargetFormat}, {"name", target.name}};
  for (const Section& section : schema::Describe(copy)) {
    Json* node = &root;
    for (const auto part : absl::StrSplit(section.name, '.')) {
      node = &(*node)[std::string(part)];
    }
    if (section.is_list()) *node = Json::array();
    for (size_t i = 0; i < section.entries(); ++i) {
      AddFields(section.table(i), section.is_list() ? (*node)[i] : *node);
    }
  }
  return root;
}

std::string TargetReference() {
  Target defaults;
  std::string out;
  for (const Section& section : schema::Describe(defaults)) {
    if (section.is_list()) section.resize(1);
    absl::StrAppend(&out, "\n### `", Heading(section), "`\n\n", section.help,
                    "\n\n| key | value | default | meaning |\n",
                    "| --- | --- | --- | --- |\n");
    for (const Field& field : section.table(0).fields) {
      const std::string value = std::visit(TomlValue(), field.get());
      absl::StrAppend(&out, "| `", field.key, "` | ", field.describe(), " | ",
                      value.empty() ? "not set" : "`" + value + "`", " | ",
                      field.help, " |\n");
    }
  }
  return out;
}

}  // namespace rtshim
