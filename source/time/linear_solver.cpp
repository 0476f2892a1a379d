#include "hjsolve/time/linear_solver.h"

#include <algorithm>
#include <cmath>

#include "hjsolve/base/ranks.h"

namespace hjsolve {
namespace {

// Beyond this size a factorisation may take more memory than the machine has.
constexpr double largest_direct_solve = 100000;
// The five-point stencil of a plane grid fills in far less.
constexpr double largest_plane_solve = 500000;
constexpr double plane_stencil = 5;

}  // namespace

MakeLinearSolver serial_linear_solver{Module::DealII, "an implicit step, or Newton's method,"};
MakeLinearSolver distributed_linear_solver{Module::DealII, "a run on several ranks"};

void load_linear_solvers() { serial_linear_solver.require(); }

std::unique_ptr<LinearSolver> LinearSolver::make(const Jacobian& pattern) {
  return is_distributed() ? distributed_linear_solver(pattern) : serial_linear_solver(pattern);
}

bool LinearSolver::solve(const Jacobian& jacobian, double step, double reduction,
                         std::vector<double>& b) {
  // Rows are scaled to a common size, so that the tolerance means the same in small cells as in
  // large ones.
  double squares = 0;
  for (std::size_t i = 0; i < b.size(); ++i) {
    row_.assign(jacobian.values.data() + jacobian.row_start[i],
                jacobian.values.data() + jacobian.row_start[i + 1]);
    double size = 1;
    for (const double value : row_) size += step * std::abs(value);
    for (std::size_t j = 0; j < row_.size(); ++j)
      row_[j] = ((j == 0 ? 1 : 0) - step * row_[j]) / size;
    set_row(i, row_.data());
    b[i] /= size;
    squares += b[i] * b[i];
  }
  auto rows = static_cast<double>(b.size());
  auto entries = static_cast<double>(jacobian.values.size());
  combine_over_ranks({}, {&squares, &rows, &entries});
  const bool may_factorise =
      rows <= (entries <= plane_stencil * rows ? largest_plane_solve : largest_direct_solve);
  const double norm = std::sqrt(squares);
  if (!std::isnormal(norm)) return false;
  for (double& value : b) value /= norm;
  if (!reuse_factors(b, reduction) && !sweep_downwind(jacobian, b, reduction) &&
      !iterate(b, reduction) && !(may_factorise && factorise(b)))
    return false;
  for (double& value : b) value *= norm;
  return true;
}

}  // namespace hjsolve
