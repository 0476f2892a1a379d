#include "hjsolve/problem/problem.h"

#include "hjsolve/formula/substitute.h"

namespace hjsolve {

std::vector<formula::Expr> Problem::optimal_diffusion() const {
  if (!diffusion) return {};
  if (!noisy_control) return diffusion->values();
  formula::Replacements optimal;
  int number = variable::control;
  for (const formula::Expr value : noisy_control->feedback())
    optimal.emplace(value.graph->variable(number++).id, value);
  return formula::substitute(diffusion->values(), optimal);
}

}  // namespace hjsolve
