#include "target/loader.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>
#include <utility>
#include <vector>

#include "base/text.h"
#include "target/schema/builder.h"
#include "target/schema/document.h"

namespace rtshim {
namespace {

constexpr size_t kMaxFileBytes = 1 << 20;
constexpr size_t kMaxExtendsDepth = 16;

constexpr auto kPresets = std::to_array<Preset>({
#include "target/presets.inc"
});

struct Source {
  std::string name;      // What the target is called.
  std::string label;     // What errors call it.
  std::string identity;  // The same for every way to spell its path.
  std::string folder;
  std::string text;
};

// A preset wins over a file of the same name, which "./name" reaches.
StatusOr<Source> Open(const std::string& name, const std::string& folder) {
  if (const Preset* preset = FindPreset(name)) {
    const std::string found(preset->name);
    return Source{found, found, found, "", std::string(preset->toml)};
  }
  const std::string path = name.starts_with('/') ? name : folder + name;
  StatusOr<std::string> text = ReadTextFile(path, kMaxFileBytes);
  if (text.status().is_not_found() &&
      name.find_first_of("./") == std::string::npos) {
    std::vector<std::string> presets;
    presets.reserve(kPresets.size());
    for (const Preset& preset : kPresets) presets.emplace_back(preset.name);
    return Failure(absl::StrCat(
        "unknown target ", Quoted(name), "; did you mean '",
        schema::Nearest(name, presets), "'? Give a TOML file or one of ",
        absl::StrJoin(presets, ", ")));
  }
  if (!text.ok()) return text.status();
  if (absl::StripAsciiWhitespace(*text).empty()) {
    return Failure(
        path +
        ": the file is empty; 'rtshim targets ideal' prints one to edit");
  }
  std::array<char, PATH_MAX> real{};
  const bool resolved = realpath(path.c_str(), real.data()) != nullptr;
  const size_t base = path.rfind('/') + 1;
  return Source{DecodeText(path.substr(base)).value_or(""), path,
                resolved ? real.data() : path, path.substr(0, base),
                *std::move(text)};
}

class Loader {
 public:
  StatusOr<Target> Load(Source source,
                        absl::Span<const std::string> overrides) {
    Status status = Add(source);
    for (const std::string& text : overrides) {
      if (status.ok()) status = builder_.AddOverride(text);
    }
    if (!status.ok()) return status;
    StatusOr<Target> target = builder_.Build();
    if (target.ok()) target->name = std::move(source.name);
    return target;
  }

 private:
  // Adds what `source` extends, and then `source`.
  Status Add(Source& source) {
    identities_.push_back(source.identity);
    labels_.push_back(source.label);
    const auto document = schema::ParseDocument(source.text, source.label);
    if (!document.ok()) return document.status();
    std::vector<schema::Assignment> settings;
    for (const schema::Assignment& assignment : *document) {
      const std::string path = assignment.path();
      const std::string at =
          absl::StrCat(source.label, ":", assignment.line, ": ");
      if (path == "name") {
        source.name = assignment.value;
      } else if (path == "extends") {
        Status extended = Extend(assignment.value, source.folder, at);
        if (!extended.ok()) return extended;
      } else if (path != "format") {
        settings.push_back(assignment);
      } else if (assignment.value != absl::StrCat(kTargetFormat)) {
        return Failure(absl::StrCat(at, "the file has format ",
                                    Quoted(assignment.value),
                                    " and this rtshim reads format ",
                                    kTargetFormat, "; update rtshim"));
      }
    }
    return builder_.AddFile(settings, source.label, source.folder);
  }

  Status Extend(const std::string& name, const std::string& folder,
                const std::string& at) {
    StatusOr<Source> base = Open(name, folder);
    if (!base.ok()) {
      return Failure(absl::StrCat(at, "extends: ", base.status().message()));
    }
    if (std::ranges::find(identities_, base->identity) != identities_.end()) {
      return Failure(absl::StrCat(
          at, "extends makes a cycle: ", absl::StrJoin(labels_, " -> "), " -> ",
          base->label));
    }
    if (identities_.size() > kMaxExtendsDepth) {
      return Failure(absl::StrCat(at, "extends goes deeper than the limit of ",
                                  kMaxExtendsDepth));
    }
    return Add(*base);
  }

  schema::Builder builder_;
  std::vector<std::string> identities_;
  std::vector<std::string> labels_;
};

}  // namespace

StatusOr<Target> LoadTarget(std::string_view preset_or_path,
                            absl::Span<const std::string> overrides) {
  StatusOr<Source> source = Open(std::string(preset_or_path), "");
  if (!source.ok()) return source.status();
  return Loader().Load(*std::move(source), overrides);
}

StatusOr<Target> ParseTarget(std::string_view toml,
                             absl::Span<const std::string> overrides) {
  StatusOr<std::string> text = DecodeText(toml);
  if (!text.ok()) return text.status();
  return Loader().Load({"custom", "target", "", "", *std::move(text)},
                       overrides);
}

absl::Span<const Preset> Presets() { return kPresets; }

const Preset* FindPreset(std::string_view name) {
  for (const Preset& preset : kPresets) {
    if (schema::CanonicalKey(std::string(name)) ==
        schema::CanonicalKey(std::string(preset.name)))
      return &preset;
  }
  return nullptr;
}

}  // namespace rtshim
