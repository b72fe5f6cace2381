#include "annotate/compiler/target_only_lines.h"

#include <algorithm>
#include <unordered_set>

#include "annotate/compiler/declarations.h"

namespace rtshim::annotate {
namespace {

class Search {
 public:
  Search(std::span<const SourceFile> files, const OneSidedMacros& macros)
      : files_(files),
        macros_(macros),
        replaced_(files.size()),
        affected_(files.size()) {}

  std::vector<std::set<int>> Run() {
    for (size_t file = 0; file < files_.size(); ++file) FollowDirectives(file);
    if (!has_grown_) return affected_;
    for (const SourceFile& file : files_) {
      for (const Declaration& declaration :
           declarations_.emplace_back(FindDeclarations(file.text))) {
        if (declaration.is_function)
          functions_.insert(declaration.names.back());
      }
    }
    while (has_grown_) {
      has_grown_ = false;
      FollowIncludes();
      for (size_t file = 0; file < files_.size(); ++file) {
        FollowDirectives(file);
        FollowCode(file);
      }
    }
    return affected_;
  }

 private:
  void Differs(std::string_view name) {
    has_grown_ |= names_.insert(name).second;
  }
  void Affect(size_t file, int line) {
    has_grown_ |= affected_[file].insert(line).second;
  }
  void Replace(size_t file, int first, int last) {
    for (int line = first; line <= last; ++line) {
      has_grown_ |= replaced_[file].insert(line).second;
      Affect(file, line);
    }
  }

  static bool Mentions(const Directive& directive, const auto& names) {
    return std::ranges::any_of(directive, [&](const Token& word) {
      return names.contains(word.text);
    });
  }

  // `defined(__x86_64__) || defined(__aarch64__)` holds for both compilers.
  bool IsOneSided(const Directive& condition) const {
    const bool of_host = Mentions(condition, macros_.host);
    const bool of_target = Mentions(condition, macros_.target);
    if (!of_host || !of_target)
      return of_host || of_target || Mentions(condition, names_);
    return !std::ranges::all_of(condition, [](const Token& word) {
      return word.is_name() || word.text == "|" || word.text == "(" ||
             word.text == ")";
    });
  }

  void FollowDirectives(size_t file) {
    // For each open conditional, the line from which it differs, or zero.
    std::vector<int> open;
    for (const Directive& directive : files_[file].text.directives) {
      const Token& kind = directive[0];
      if (kind.text.starts_with("if")) open.push_back(0);
      if ((kind.text == "define" || kind.text == "undef") &&
          directive.size() > 1 &&
          (replaced_[file].contains(kind.line) ||
           Mentions(directive, names_))) {
        Differs(directive[1].text);
      }
      if (open.empty()) continue;
      if (open.back() == 0 && IsCondition(directive) && IsOneSided(directive))
        open.back() = kind.line;
      if (kind.text != "endif") continue;
      if (open.back() != 0) Replace(file, open.back(), kind.line);
      open.pop_back();
    }
  }

  // A header that only replaced lines include is replaced as a whole.
  void FollowIncludes() {
    std::set<size_t> conditional;
    std::set<size_t> unconditional = {0};
    for (size_t file = 0; file < files_.size(); ++file) {
      for (const auto& [line, header] : files_[file].includes) {
        (replaced_[file].contains(line) ? conditional : unconditional)
            .insert(header);
        // This matters where the header is a part of a function.
        if (!affected_[header].empty()) Affect(file, line);
      }
    }
    for (const size_t header : conditional) {
      if (!unconditional.contains(header))
        Replace(header, 1, files_[header].text.line_count);
    }
  }

  void FollowCode(size_t file) {
    for (const Token& token : files_[file].text.code) {
      if (names_.contains(token.text)) Affect(file, token.line);
    }
    for (const Declaration& declaration : declarations_[file]) {
      FollowBody(file, declaration.body);
      // The name of a replaced class stands for its members.
      if (replaced_[file].contains(declaration.class_line)) continue;
      const std::set<int>& lines =
          declaration.body.empty() ? affected_[file] : replaced_[file];
      if (std::ranges::none_of(declaration.lines,
                               [&](int line) { return lines.contains(line); }))
        continue;
      for (const std::string_view name : declaration.names) Differs(name);
    }
  }

  void FollowBody(size_t file, std::span<const Token> body) {
    for (size_t i = 1; i + 4 < body.size(); ++i) {
      if (!replaced_[file].contains(body[i].line) || !IsIdentifier(body[i]))
        continue;
      const Token& before = body[i - 1];
      const std::string_view after = body[i + 1].text;
      const size_t value = i + (body[i + 2].text == "&" ? 3 : 2);
      if (after == "=" && functions_.contains(body[value].text) &&
          body[value + 1].text == ";") {
        Differs(body[i].text);  // It points to one function or to another.
      } else if ((after == "=" || after == ";" || after == "[") &&
                 before.is_name() && before.text != "return" &&
                 before.text != "else") {
        FollowLocal(file, body.subspan(i));
      }
    }
  }

  // `scope` starts with the name in a local declaration.
  void FollowLocal(size_t file, std::span<const Token> scope) {
    int depth = 0;
    for (const Token& token : scope) {
      if (token.text == "{" || token.text == "(") ++depth;
      if ((token.text == "}" || token.text == ")") && --depth < 0) return;
      if (token.text == scope[0].text) Affect(file, token.line);
    }
  }

  std::span<const SourceFile> files_;
  const OneSidedMacros& macros_;
  // For each file. Replaced lines are under a conditional, and affected ones
  // are those and the lines that use `names_`.
  std::vector<std::set<int>> replaced_;
  std::vector<std::set<int>> affected_;
  std::vector<std::vector<Declaration>> declarations_;
  std::unordered_set<std::string_view> functions_;
  std::unordered_set<std::string_view> names_;  // Their meaning differs.
  bool has_grown_ = false;
};

}  // namespace

bool IsCondition(const Directive& directive) {
  return directive[0].text.starts_with("if") ||
         directive[0].text.starts_with("elif");
}

std::vector<std::set<int>> FindTargetOnlyLines(
    std::span<const SourceFile> files, const OneSidedMacros& macros) {
  return Search(files, macros).Run();
}

}  // namespace rtshim::annotate
