// Text in the syntax of deal.II's FunctionParser to an expression graph.
#pragma once

#include <map>
#include <string>

#include <functional>
#include "hjsolve/formula/graph.h"

namespace hjsolve::formula {

inline constexpr std::size_t max_formula_length = 20000;
inline constexpr int max_formula_nesting = 200;

/// The names a formula may use beside `pi`, `inf` and the functions.
struct Symbols {
  std::map<std::string, int> variables;
  std::map<std::string, double> constants;
  /// Names for whole expressions.
  std::map<std::string, std::function<Expr(Graph&)>> fields{};
};

/// Throws InputError with the column and the remedy. It also refuses three things that
/// FunctionParser misreads: a decimal comma, an assignment and a chained comparison.
Expr parse(Graph& graph, const std::string& text, const Symbols& symbols);

/// Whether `text` has the form of a variable's or a constant's name.
bool is_name(const std::string& text);

/// Whether `name` is a function or a built-in constant that no variable may hide.
bool is_reserved(const std::string& name);

/// Whether `name` is a built-in name of pi or e, to which a user's constant may give a value.
bool is_mathematical_constant(const std::string& name);

}  // namespace hjsolve::formula
