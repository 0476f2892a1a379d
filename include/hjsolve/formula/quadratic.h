// Recognises a polynomial of degree two or less in some of the variables.
#pragma once

#include <limits>
#include <map>
#include <optional>
#include <utility>

#include "hjsolve/formula/graph.h"

namespace hjsolve::formula {

/// Shared subexpressions are visited once per use, so a walk down a formula stops after this many.
inline constexpr int visit_budget = 2000;

/// Two variables in ascending order, with `no_factor` for a missing one.
using Monomial = std::pair<int, int>;
inline constexpr int no_factor = std::numeric_limits<int>::max();

/// The coefficients depend on the other variables only.
using Quadratic = std::map<Monomial, Expr>;

void accumulate(Quadratic& polynomial, Monomial monomial, Expr coefficient);

std::optional<Quadratic> as_quadratic(Expr expression, VariableSet chosen);

/// Whether the expression is a polynomial of degree 1 at most in the variables.
bool is_affine(Expr e, VariableSet variables);

}  // namespace hjsolve::formula
