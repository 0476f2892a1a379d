// How the linear solvers call deal.II, with its own vectors or those of Trilinos.
#pragma once

#include <deal.II/lac/solver_bicgstab.h>

#include <algorithm>
#include <vector>

#include "hjsolve/time/linear_solver.h"

namespace hjsolve {

/// Has `solve` turn the right side into `x`, and copies that to `b` if it is finite.
template <typename Vector, typename Solve>
bool attempt(std::vector<double>& b, Vector& right_side, Vector& x, const Solve& solve) {
  std::copy(b.begin(), b.end(), right_side.begin());
  x = 0;
  try {
    solve();
  } catch (const dealii::ExceptionBase&) {
    return false;
  }
  if (!std::isfinite(x.l1_norm())) return false;
  std::copy(x.begin(), x.end(), b.begin());
  return true;
}

/// Gives up once the residual is so large that its rounding alone would miss the goal.
class DivergenceControl : public dealii::SolverControl {
 public:
  using SolverControl::SolverControl;

  State check(unsigned step, double residual) override {
    const State state = SolverControl::check(step, residual);
    return residual * std::numeric_limits<double>::epsilon() > LinearSolver::loosest ? failure
                                                                                     : state;
  }
};

/// Runs BiCGStab. If that does not converge, it throws only if it has gained fewer digits than
/// Newton's method needs.
template <typename Matrix, typename Vector, typename Preconditioner>
void bicgstab(const Matrix& matrix, Vector& x, const Vector& b,
              const Preconditioner& preconditioner, double reduction,
              unsigned most_iterations = 2000) {
  DivergenceControl control(most_iterations, reduction, false, false);
  using Method = dealii::SolverBicgstab<Vector>;
  const typename Method::AdditionalData updated_residual(false);
  try {
    Method(control, updated_residual).solve(matrix, x, b, preconditioner);
  } catch (const dealii::SolverControl::NoConvergence& failure) {
    if (!(failure.last_residual <= LinearSolver::loosest)) throw;
  }
}

}  // namespace hjsolve
