#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_solver.h>
#include <deal.II/lac/trilinos_sparse_matrix.h>
#include <deal.II/lac/trilinos_sparsity_pattern.h>
#include <deal.II/lac/trilinos_vector.h>

#include <algorithm>

#include "hjsolve/base/ranks.h"
#include "modules/deal_ii/solves.h"

namespace hjsolve {
namespace {

namespace trilinos = dealii::TrilinosWrappers;

// A solve with Trilinos fails on all ranks or on none.
class TrilinosSolver : public LinearSolver {
 public:
  explicit TrilinosSolver(const Jacobian& pattern)
      : row_start_(pattern.row_start), first_(pattern.unknowns.front()) {
    const std::size_t rows = row_start_.size() - 1;
    std::size_t longest = 0;
    for (std::size_t i = 0; i < rows; ++i) longest = std::max(longest, length(i));
    for (const Index column : pattern.columns) columns_.push_back(pattern.unknowns[column]);

    dealii::IndexSet owned(static_cast<std::size_t>(sum_over_ranks(static_cast<double>(rows))));
    owned.add_range(first_, first_ + rows);
    trilinos::SparsityPattern graph(owned, MPI_COMM_WORLD, longest);
    for (std::size_t i = 0; i < rows; ++i) {
      const auto* const row = &columns_[row_start_[i]];
      graph.add_entries(first_ + i, row, row + length(i));
    }
    graph.compress();
    matrix_.reinit(graph);
    x_.reinit(owned, MPI_COMM_WORLD);
    b_.reinit(x_);
  }

 private:
  [[nodiscard]] std::size_t length(std::size_t row) const {
    return row_start_[row + 1] - row_start_[row];
  }

  void set_row(std::size_t row, const double* values) override {
    matrix_.set(first_ + row, length(row), &columns_[row_start_[row]], values);
  }

  bool iterate(std::vector<double>& b, double reduction) override {
    matrix_.compress(dealii::VectorOperation::insert);
    return attempt(b, b_, x_, [&] {
      trilinos::PreconditionILU preconditioner;
      preconditioner.initialize(matrix_, trilinos::PreconditionILU::AdditionalData(0, 0, 1, 1));
      bicgstab(matrix_, x_, b_, preconditioner, reduction);
    });
  }

  bool factorise(std::vector<double>& b) override {
    return attempt(b, b_, x_, [&] {
      dealii::SolverControl control(1, loosest, false, false);
      trilinos::SolverDirect(control).solve(matrix_, x_, b_);
    });
  }

  std::vector<std::size_t> row_start_;
  dealii::types::global_dof_index first_;
  std::vector<dealii::types::global_dof_index> columns_;
  trilinos::SparseMatrix matrix_;
  trilinos::MPI::Vector x_;
  trilinos::MPI::Vector b_;
};

std::unique_ptr<LinearSolver> make_distributed(const Jacobian& pattern) {
  return std::make_unique<TrilinosSolver>(pattern);
}

const MakeLinearSolver::Provider trilinos_provider(distributed_linear_solver, make_distributed);

}  // namespace
}  // namespace hjsolve
