#include "hjsolve/problem/hamiltonian.h"

#include <algorithm>

#include "hjsolve/formula/derivative.h"

namespace hjsolve {
namespace {

std::vector<formula::Expr> expressions(const Formula& formula, Hamiltonian::Outputs outputs) {
  const formula::Expr value = formula.expression();
  std::vector<formula::Expr> result{value};
  if (outputs == Hamiltonian::Outputs::Value) return result;
  for (int axis = 0; axis < formula.dimension(); ++axis) {
    result.push_back(formula::derivative(value, {{variable::gradient + axis, value.number(1)}}));
  }
  if (outputs == Hamiltonian::Outputs::AllDerivatives) result.push_back(slope_in_value(value));
  return result;
}

}  // namespace

formula::Expr slope_in_value(formula::Expr hamiltonian) {
  return formula::derivative(hamiltonian, {{variable::value, hamiltonian.number(1)}});
}

Hamiltonian::Hamiltonian(const Formula& formula, const Coordinates& points, Outputs outputs)
    : program_(expressions(formula, outputs), points, formula::variables(variable::time)) {
  set_time(0);
}

void Hamiltonian::set_time(double time) {
  formula::Program::Scalars scalars{};
  scalars[variable::time] = time;
  program_.prepare(scalars, uniforms_);
}

void Hamiltonian::evaluate(std::size_t first, std::size_t count, const BlockVectors& gradient,
                           double* const* outputs, const double* values) const {
  formula::Program::Inputs inputs{};
  std::copy(gradient.begin(), gradient.end(), &inputs[variable::gradient]);
  inputs[variable::value] = values;
  program_.evaluate(uniforms_, first, count, inputs, outputs);
}

}  // namespace hjsolve
