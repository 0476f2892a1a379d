#include "hjsolve/formula/quadratic.h"

#include <algorithm>

namespace hjsolve::formula {
namespace {

std::optional<Quadratic> product(const Quadratic& left, const Quadratic& right) {
  Quadratic result;
  for (const auto& [m, a] : left) {
    for (const auto& [n, b] : right) {
      std::array<int, 4> factors{m.first, m.second, n.first, n.second};
      std::sort(factors.begin(), factors.end());
      if (factors[2] != no_factor) return std::nullopt;
      accumulate(result, {factors[0], factors[1]}, a * b);
    }
  }
  return result;
}

Quadratic branches(Expr condition, Quadratic yes, Quadratic no) {
  for (const auto& term : no) yes.try_emplace(term.first, condition.number(0));
  for (auto& [monomial, coefficient] : yes) {
    const Expr other = no.try_emplace(monomial, condition.number(0)).first->second;
    coefficient = select(condition, coefficient, other);
  }
  return yes;
}

std::optional<Quadratic> expand(Expr e, VariableSet chosen, int& visits) {
  if (++visits > visit_budget) return std::nullopt;
  if (!e.depends_on(chosen)) return Quadratic{{{no_factor, no_factor}, e}};
  if (e.op() == Op::Variable) return Quadratic{{{e.variable(), no_factor}, e.number(1)}};
  if (e.op() == Op::Select) {
    if (e.operand(0).depends_on(chosen)) return std::nullopt;
    const auto yes = expand(e.operand(1), chosen, visits);
    const auto no = expand(e.operand(2), chosen, visits);
    if (!yes || !no) return std::nullopt;
    return branches(e.operand(0), *yes, *no);
  }
  auto a = expand(e.operand(0), chosen, visits);
  if (!a) return std::nullopt;
  if (e.op() == Op::Square) return product(*a, *a);
  if (e.op() == Op::Negate) return product(*a, {{{no_factor, no_factor}, e.number(-1)}});
  if (e.op() == Op::Divide && !e.operand(1).depends_on(chosen)) {
    return product(*a, {{{no_factor, no_factor}, 1 / e.operand(1)}});
  }
  if (e.op() != Op::Add && e.op() != Op::Subtract && e.op() != Op::Multiply) return std::nullopt;
  const auto b = expand(e.operand(1), chosen, visits);
  if (!b) return std::nullopt;
  if (e.op() == Op::Multiply) return product(*a, *b);
  for (const auto& [monomial, c] : *b) accumulate(*a, monomial, e.op() == Op::Add ? c : -c);
  return a;
}

}  // namespace

void accumulate(Quadratic& polynomial, Monomial monomial, Expr coefficient) {
  const auto [entry, added] = polynomial.try_emplace(monomial, coefficient);
  if (!added) entry->second = entry->second + coefficient;
}

std::optional<Quadratic> as_quadratic(Expr expression, VariableSet chosen) {
  int visits = 0;
  return expand(expression, chosen, visits);
}

bool is_affine(Expr e, VariableSet variables) {
  const auto polynomial = as_quadratic(e, variables);
  return polynomial && std::all_of(polynomial->begin(), polynomial->end(),
                                   [](const auto& term) { return term.first.second == no_factor; });
}

}  // namespace hjsolve::formula
