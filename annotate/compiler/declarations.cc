#include "annotate/compiler/declarations.h"

#include <algorithm>
#include <string>
#include <utility>

namespace rtshim::annotate {
namespace {

bool IsOneOf(std::string_view word, std::string_view spaced_words) {
  return spaced_words.find(" " + std::string(word) + " ") != std::string::npos;
}

bool Has(const std::vector<Token>& tokens, std::string_view spaced_words) {
  return std::ranges::any_of(tokens, [&](const Token& token) {
    return IsOneOf(token.text, spaced_words);
  });
}

// `statement` ends with its semicolon or its function's opening brace.
Declaration Declare(const std::vector<Token>& statement, int class_line) {
  Declaration declaration = {
      .names = {}, .lines = {}, .class_line = class_line};
  const auto text = [&](size_t i) {
    return i < statement.size() ? statement[i].text : "";
  };
  int depth = 0;
  bool in_value = false;
  for (size_t i = 0; i < statement.size(); ++i) {
    declaration.lines.push_back(statement[i].line);
    depth += IsOneOf(text(i), in_value ? " ( [ { " : " ( [ { < ") ? 1 : 0;
    depth -= IsOneOf(text(i), in_value ? " ) ] } " : " ) ] } > ") ? 1 : 0;
    if (depth == 0 && IsOneOf(text(i), " = : , ")) in_value = text(i) != ",";
    if (in_value || declaration.is_function || !IsIdentifier(statement[i]))
      continue;
    if (depth == 0 && text(i + 1) == "(") {
      // Neither a macro's use, nor the result type of a pointer to a function.
      declaration.is_function = i > 0 && text(i + 2) != "*";
      if (declaration.is_function) declaration.names.push_back(text(i));
    } else if (depth == 0
                   ? IsOneOf(text(i + 1), " = ; [ , { : final __attribute__ ")
                   : i > 1 && text(i - 2) == "(" && text(i - 1) == "*") {
      declaration.names.push_back(text(i));
    }
  }
  return declaration;
}

bool OpensFunction(const std::vector<Token>& head) {
  const auto parenthesis = std::ranges::find(head, "(", &Token::text);
  if (parenthesis == head.end()) return false;
  const std::vector<Token> before(head.begin(), parenthesis);
  if (Has(before, " = ") && !Has(before, " operator template ")) return false;
  return Has(head, " -> requires ") ||
         IsOneOf(head.back().text, " ) } & const noexcept override try ") ||
         (head.back().text == "final" && !Has(before, " class struct "));
}

class Finder {
 public:
  explicit Finder(const SourceText& source) : code_(source.code) {}

  std::vector<Declaration> Run() {
    Scan(0, code_.size(), 0, ";");
    return std::move(found_);
  }

 private:
  void Scan(size_t begin, size_t end, int class_line,
            std::string_view separator) {
    std::vector<Token> statement;
    for (size_t i = begin; i < end; ++i) {
      const Token& token = code_[i];
      if (token.text == "{") {
        TakeBraces(i, statement, class_line);
        i = token.closed_by;
      } else if (token.text == separator || token.text == "}") {
        statement.push_back({";", token.line});
        found_.push_back(Declare(std::exchange(statement, {}), class_line));
      } else if (token.text == ":" &&
                 Has(statement, " public protected private ")) {
        statement.clear();
      } else {
        statement.push_back(token);
      }
    }
  }

  void TakeBraces(size_t open, std::vector<Token>& head, int class_line) {
    const size_t end = code_[open].closed_by + 1;
    const std::span braces = code_.subspan(open, end - open);
    if (OpensFunction(head)) {
      head.push_back(braces.front());
      found_.push_back(Declare(std::exchange(head, {}), class_line));
      found_.back().body = braces;
    } else if (Has(head, " namespace \"C\" \"C++\" ")) {
      head.clear();
      Scan(open + 1, end, class_line, ";");
    } else if (Has(head, " struct class union enum ") &&
               (!Has(head, " = ") || Has(head, " template "))) {
      const bool is_enum = Has(head, " enum ");
      Scan(open + 1, end, is_enum ? class_line : braces.front().line,
           is_enum ? "," : ";");
      head.insert(head.end(), {braces.front(), braces.back()});
    } else {
      head.insert(head.end(), braces.begin(), braces.end());
    }
  }

  std::span<const Token> code_;
  std::vector<Declaration> found_;
};

}  // namespace

bool IsIdentifier(const Token& token) {
  constexpr std::string_view kKeywords =
      " _Alignas _Atomic _Static_assert __asm__ __attribute__ alignas asm auto "
      "bool break case char class const continue decltype default delete do "
      "double else enum final float goto int long namespace new noexcept "
      "operator override return short signed sizeof static_assert struct throw "
      "typeof union unsigned void volatile ";
  return token.is_name() && !IsOneOf(token.text, kKeywords);
}

std::vector<Declaration> FindDeclarations(const SourceText& source) {
  return Finder(source).Run();
}

}  // namespace rtshim::annotate
