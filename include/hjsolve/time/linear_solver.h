// Solves the linear systems of Newton's method, with deal.II's sparse solvers.
#pragma once

#include <memory>
#include <vector>

#include "hjsolve/base/modules.h"
#include "hjsolve/base/types.h"

namespace hjsolve {

/// dL/du in compressed rows. Each row has its diagonal entry first, and then ascending columns.
struct Jacobian {
  std::vector<std::size_t> row_start;
  std::vector<Index> columns;
  std::vector<double> values;
  /// With several ranks, the number among all unknowns of each row, and then of each other column.
  /// The columns then ascend as they would on one rank.
  std::vector<Index> unknowns;
};

class LinearSolver {
 public:
  /// Takes the pattern of every later Jacobian.
  static std::unique_ptr<LinearSolver> make(const Jacobian& pattern);
  virtual ~LinearSolver() = default;

  /// The reduction of the residual that is enough for Newton's method to go on.
  static constexpr double loosest = 1e-4;

  /// Replaces `b` by the x with (I - step * jacobian) x = b. The residual may be `reduction` times
  /// that of x = 0. Returns whether it found an x.
  bool solve(const Jacobian& jacobian, double step, double reduction, std::vector<double>& b);

 private:
  /// Sets one row of the system's matrix. `values` are in the Jacobian's order.
  virtual void set_row(std::size_t row, const double* values) = 0;
  /// The solves, in the order in which they are tried. Each replaces a `b` of norm 1 by the
  /// solution, or leaves it and returns false.
  virtual bool reuse_factors(std::vector<double>& /*b*/, double /*reduction*/) { return false; }
  virtual bool sweep_downwind(const Jacobian& /*jacobian*/, std::vector<double>& /*b*/,
                              double /*reduction*/) {
    return false;
  }
  virtual bool iterate(std::vector<double>& b, double reduction) = 0;
  virtual bool factorise(std::vector<double>& b) = 0;

  std::vector<double> row_;
};

/// For a method that is sure to need them: a missing library is then named before the run starts,
/// and loading it counts as set-up.
void load_linear_solvers();

using MakeLinearSolver = ModuleFunction<std::unique_ptr<LinearSolver>(const Jacobian&)>;
extern MakeLinearSolver serial_linear_solver;
/// With Trilinos. Each rank factorises its own rows and one layer around them. All ranks must make
/// each call.
extern MakeLinearSolver distributed_linear_solver;

}  // namespace hjsolve
