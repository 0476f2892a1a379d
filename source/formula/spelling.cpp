#include "hjsolve/formula/spelling.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "hjsolve/base/text.h"

namespace hjsolve::formula {
namespace {

// Formulas are checked for three dimensions before a mesh is read, so three may turn out to be two.
std::string gradient_length(const Symbols& symbols) {
  std::vector<std::string> names;
  const bool is_numbered = symbols.variables.count("p4") > 0;
  for (const char axis : std::string(is_numbered ? "123456" : "xyz")) {
    const std::string name{'p', axis};
    if (symbols.variables.count(name) > 0) names.push_back(name);
  }
  if (names.size() == 3) return "norm(px, py) or, in three dimensions, norm(px, py, pz)";
  return fmt::format("norm({})", names.empty() ? "px, py" : join(names));
}

// In lower case, without spaces and underscores, and with d for the sign of a partial derivative.
std::string bare_spelling(const std::string& text) {
  constexpr std::string_view partial = "\u2202";
  std::string bare = fold(text);
  for (auto at = bare.find(partial); at != std::string::npos; at = bare.find(partial))
    bare.replace(at, partial.size(), "d");
  bare.erase(std::remove_if(bare.begin(), bare.end(), [](char c) { return c == ' ' || c == '_'; }),
             bare.end());
  return bare;
}

bool begins_with_word(const std::string& text, const std::string& word) {
  return starts_with(text, word) &&
         (word.back() == ')' || std::isalnum(static_cast<unsigned char>(text[word.size()])) == 0);
}

// The name of the component of the gradient that `bare` begins with, or nothing.
std::string component_meant(const std::string& bare) {
  for (const std::string axis :
       {"x", "y", "z", "x1", "x2", "x3", "x4", "x5", "x6", "1", "2", "3", "4", "5", "6"}) {
    for (const char* form :
         {"u{}", "p{}", "phi{}", "du{}", "dud{}", "du/d{}", "dphi/d{}", "d{}u", "d{}(u)",
          "d/d{}(u)", "diff(u,{})", "d(u,{})", "gradu{}", "u.{}", "p.{}"}) {
      if (begins_with_word(bare, fmt::format(fmt::runtime(form), axis))) return {'p', axis.back()};
    }
  }
  return "";
}

bool means_gradient(const std::string& bare) {
  for (const char* word : {"p", "du", "grad", "gradu", "gradphi", "gradient", "nabla", "nablau"}) {
    if (begins_with_word(bare, word)) return true;
  }
  return starts_with(bare, "\u2207");
}

}  // namespace

std::string hint_for_bars(const Symbols& symbols) {
  return fmt::format(
      "a bar means 'or'. Write abs(a) for |a|, and for the length of a vector such as p, {}",
      gradient_length(symbols));
}

std::string hint_for_derivative(const std::string& text, const Symbols& symbols) {
  const std::string bare = bare_spelling(text);
  const std::string component = component_meant(bare);
  const bool has_gradient = symbols.variables.count("px") > 0;
  if (!component.empty() && begins_with_word(text, component)) {
    return has_gradient ? "The domain has no such axis"
                        : "It is a derivative of u, which only a Hamiltonian may hold";
  }
  if (!component.empty()) {
    const char* const limit =
        has_gradient ? ", but the domain has no such axis" : ", and only a Hamiltonian may hold it";
    return fmt::format("That derivative of u is written {}{}", component,
                       symbols.variables.count(component) > 0 ? "" : limit);
  }
  if (!means_gradient(bare)) return "";
  return fmt::format("The gradient of u is written by its components, and its length as {}{}",
                     gradient_length(symbols),
                     has_gradient ? "" : "; only a Hamiltonian may hold it");
}

}  // namespace hjsolve::formula
