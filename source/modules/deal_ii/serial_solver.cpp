#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_gmres.h>
#include <deal.II/lac/sparse_direct.h>
#include <deal.II/lac/sparse_ilu.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/vector.h>

#include "hjsolve/time/downwind_order.h"
#include "modules/deal_ii/solves.h"

namespace hjsolve {
namespace {

// The factors of an earlier matrix are kept while they gain this much in so many iterations. The
// residual that they precondition is about the error, so two digits are enough.
constexpr double reduction_with_old_factors = 0.01;
constexpr unsigned most_with_old_factors = 10;

// A sweep downwind is tried if it misses at most this share of the couplings, for so many
// iterations.
constexpr double most_against_wind = 0.05;
constexpr unsigned most_sweeps_downwind = 40;

class SerialSolver : public LinearSolver {
 public:
  explicit SerialSolver(const Jacobian& pattern) {
    const auto rows = static_cast<unsigned>(pattern.row_start.size() - 1);
    std::vector<unsigned> lengths(rows);
    for (unsigned i = 0; i < rows; ++i)
      lengths[i] = pattern.row_start[i + 1] - pattern.row_start[i];
    pattern_.reinit(rows, rows, lengths);
    for (unsigned i = 0; i < rows; ++i) {
      for (std::size_t e = pattern.row_start[i]; e < pattern.row_start[i + 1]; ++e)
        pattern_.add(i, pattern.columns[e]);
    }
    pattern_.compress();
    matrix_.reinit(pattern_);
    x_.reinit(rows);
    b_.reinit(rows);
  }

 private:
  using Vector = dealii::Vector<double>;

  // deal.II orders a row's entries as the Jacobian does.
  void set_row(std::size_t row, const double* values) override {
    for (auto entry = matrix_.begin(row), end = matrix_.end(row); entry != end; ++entry)
      entry->value() = *values++;
  }

  bool sweep_downwind(const Jacobian& jacobian, std::vector<double>& b, double reduction) override {
    const DownwindOrder order = order_downwind(jacobian);
    return order.share_against <= most_against_wind && attempt(b, b_, x_, [&] {
             dealii::PreconditionPSOR<> sweep;
             sweep.initialize(matrix_, order.rows, order.places);
             bicgstab(matrix_, x_, b_, sweep, reduction, most_sweeps_downwind);
           });
  }

  // An incomplete factorisation of an M-matrix always exists, and suits transport.
  bool iterate(std::vector<double>& b, double reduction) override {
    return attempt(b, b_, x_, [&] {
      preconditioner_.initialize(matrix_,
                                 dealii::SparseILU<double>::AdditionalData(0, 0, factorised_));
      factorised_ = true;
      bicgstab(matrix_, x_, b_, preconditioner_, reduction);
    });
  }

  bool factorise(std::vector<double>& b) override {
    return attempt(b, b_, x_, [&] {
      has_factors_ = false;
      factors_.initialize(matrix_);
      factors_.vmult(x_, b_);
      has_factors_ = true;
    });
  }

  // A closer solve goes without, so that it does not depend on the solves before it.
  bool reuse_factors(std::vector<double>& b, double reduction) override {
    if (!has_factors_ || reduction != loosest) return false;
    const auto gmres = [&] {
      dealii::ReductionControl control(most_with_old_factors, 0, reduction_with_old_factors, false,
                                       false);
      dealii::SolverGMRES<Vector>(control).solve(matrix_, x_, b_, factors_);
    };
    return attempt(b, b_, x_, gmres) || factorise(b);
  }

  dealii::SparsityPattern pattern_;
  dealii::SparseMatrix<double> matrix_;
  dealii::SparseILU<double> preconditioner_;
  bool factorised_ = false;
  dealii::SparseDirectUMFPACK factors_;
  bool has_factors_ = false;
  Vector x_;
  Vector b_;
};

std::unique_ptr<LinearSolver> make_serial(const Jacobian& pattern) {
  return std::make_unique<SerialSolver>(pattern);
}

const MakeLinearSolver::Provider serial_provider(serial_linear_solver, make_serial);

}  // namespace
}  // namespace hjsolve
