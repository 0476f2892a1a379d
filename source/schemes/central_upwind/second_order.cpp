#include "hjsolve/schemes/central_upwind/second_order.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include "hjsolve/base/extent.h"
#include "hjsolve/spaces/grid/grid_boundary.h"

namespace hjsolve::central_upwind {

namespace {

// The c of the header. Slopes a quarter of a cell to either side have that mean square.
constexpr double spread_of_slopes = 1.0 / 16;

Patch::Margins margins_for(const Grid& grid, const Problem& problem) {
  Patch::Margins margins{};
  std::fill_n(margins.begin(), grid.dimension(), 1);
  if (!problem.diffusion) return margins;
  for (const int axis : problem.diffusion->coupled_axes())
    margins[axis] = CoupledDiffusion::reach(grid, *problem.diffusion);
  return margins;
}

std::vector<formula::Expr> coefficients_of(const Problem& problem) {
  std::vector<formula::Expr> all = problem.optimal_diffusion();
  if (problem.curvature) all.push_back(problem.curvature->expression());
  return all;
}

}  // namespace

SecondOrder::SecondOrder(const Grid& grid, const Problem& problem)
    : grid_(grid),
      problem_(problem),
      padded_(grid, closures_of(grid, problem.boundary), margins_for(grid, problem)),
      coefficients_(grid, coefficients_of(problem), grid.dimension() <= 3 ? 6 : 1) {
  if (problem.diffusion && !problem.diffusion->coupled_axes().empty())
    coupled_.emplace(grid, closures_of(grid, problem.boundary), *problem.diffusion, padded_);
}

void SecondOrder::prepare(const Field& u, double time) {
  padded_.fill(u);
  formula::Program::Scalars scalars{};
  scalars[variable::time] = time;
  coefficients_.prepare(scalars);
}

void SecondOrder::write_slopes(std::size_t first, std::size_t count, int axis,
                               double* slopes) const {
  const std::ptrdiff_t along = padded_.stride(axis);
  const double scale = 0.5 / grid_[axis].spacing();
  padded_.for_rows(first, count, [&](std::size_t done, std::ptrdiff_t run, const double* u) {
    for (std::ptrdiff_t j = 0; j < run; ++j)
      slopes[done + j] = scale * (u[j + along] - u[j - along]);
  });
}

void SecondOrder::write_bends(std::size_t first, std::size_t count, int row, int column,
                              double* bends) const {
  const std::ptrdiff_t a = padded_.stride(row);
  const std::ptrdiff_t b = padded_.stride(column);
  const double scale =
      (row == column ? 1 : 0.25) / (grid_[row].spacing() * grid_[column].spacing());
  padded_.for_rows(first, count, [&](std::size_t done, std::ptrdiff_t run, const double* u) {
    double* const to = bends + done;
    if (row == column) {
      for (std::ptrdiff_t j = 0; j < run; ++j)
        to[j] = scale * ((u[j + a] - u[j]) + (u[j - a] - u[j]));
    } else {
      for (std::ptrdiff_t j = 0; j < run; ++j)
        to[j] = scale * ((u[j + a + b] - u[j + a - b]) - (u[j - a + b] - u[j - a - b]));
    }
  });
}

void SecondOrder::write_hessians(std::size_t first, std::size_t count, Hessians& hessians) const {
  if (!problem_.noisy_control || !problem_.diffusion) return;
  for (const Diffusion::Entry& entry : problem_.diffusion->entries())
    write_bends(first, count, entry.row, entry.column,
                hessians[entry.variable - variable::hessian].data());
}

// Returns the least diffusion, in cells squared.
double SecondOrder::add_diffusion(const Diffusion& diffusion, std::size_t first, std::size_t count,
                                  const Block* entries, const Hessians& hessians, double* rates,
                                  double* stiffness) const {
  const bool is_in_hamiltonian = problem_.noisy_control.has_value();
  const std::vector<int>& coupled = diffusion.coupled_axes();
  std::array<Interval, ProblemSlots::hessian_entries> ranges;
  Block bends;
  for (const Diffusion::Entry& entry : diffusion.entries()) {
    const std::ptrdiff_t place = &entry - diffusion.entries().data();
    const Block& a = entries[place];
    const double scale = 1 / (grid_[entry.row].spacing() * grid_[entry.column].spacing());
    const Interval range = extent(a.data(), count);
    ranges[place] = {scale * range.lower, scale * range.upper};
    if (std::count(coupled.begin(), coupled.end(), entry.row) > 0) {
      const Block& central = hessians[entry.variable - variable::hessian];
      const double times = entry.row == entry.column ? 1 : 2;
      for (std::size_t j = 0; is_in_hamiltonian && j < count; ++j)
        rates[j] -= times * a[j] * central[j];
      continue;
    }
    for (std::size_t j = 0; j < count; ++j) stiffness[j] += 2 * scale * a[j];
    if (is_in_hamiltonian) continue;
    write_bends(first, count, entry.row, entry.row, bends.data());
    for (std::size_t j = 0; j < count; ++j) rates[j] += a[j] * bends[j];
  }
  if (coupled_) coupled_->add(first, count, entries, rates, stiffness);
  return diffusion.least_eigenvalue(ranges.data());
}

void SecondOrder::add_curvature(std::size_t first, std::size_t count, const Block& b, double* rates,
                                double* stiffness) const {
  const int dimension = grid_.dimension();
  if (dimension == 1) return;
  const auto place = [](int i, int j) {
    return std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j);
  };
  std::array<Block, max_dimension> p;
  std::array<Block, max_dimension*(max_dimension + 1) / 2> q;
  Block trace{};
  double per_square = 0;
  for (int i = 0; i < dimension; ++i) {
    write_slopes(first, count, i, p[i].data());
    for (int k = 0; k <= i; ++k) write_bends(first, count, i, k, q[place(i, k)].data());
    for (std::size_t j = 0; j < count; ++j) trace[j] += q[place(i, i)][j];
    per_square += 2 / (grid_[i].spacing() * grid_[i].spacing());
  }
  // N is a sum of matrices v v^T. Each adds v . Q v to `along`, and v . v to `size`.
  Block along{};
  Block size{};
  const auto add_vector = [&](double weight, const auto& component) {
    for (int i = 0; i < dimension; ++i) {
      const Block& v = component(i);
      for (std::size_t j = 0; j < count; ++j) size[j] += weight * v[j] * v[j];
      for (int k = 0; k <= i; ++k) {
        const Block& w = component(k);
        const Block& bend = q[place(i, k)];
        const double factor = k == i ? weight : 2 * weight;
        for (std::size_t j = 0; j < count; ++j) along[j] += factor * v[j] * w[j] * bend[j];
      }
    }
  };
  add_vector(1, [&](int i) -> const Block& { return p[i]; });
  for (int k = 0; k < dimension; ++k) {
    add_vector(spread_of_slopes * grid_[k].spacing() * grid_[k].spacing(),
               [&](int i) -> const Block& { return q[place(i, k)]; });
  }
  for (std::size_t j = 0; j < count; ++j) {
    rates[j] += b[j] * (trace[j] - along[j] / (size[j] + std::numeric_limits<double>::min()));
    stiffness[j] += per_square * b[j];
  }
}

SecondOrder::Strength SecondOrder::add(std::size_t first, std::size_t count,
                                       const Hessians& hessians, double* rates) const {
  formula::Program::Inputs inputs;
  std::array<Block, max_dimension> slopes;
  for (int k = 0; problem_.noisy_control && k < grid_.dimension(); ++k) {
    write_slopes(first, count, k, slopes[k].data());
    inputs[variable::gradient + k] = slopes[k].data();
  }
  for (std::size_t k = 0; k < hessians.size(); ++k)
    inputs[variable::hessian + k] = hessians[k].data();
  std::array<Block, ProblemSlots::hessian_entries + 1> values;
  std::array<double*, values.size()> outputs{};
  for (std::size_t k = 0; k < values.size(); ++k) outputs[k] = values[k].data();
  coefficients_.evaluate(first, count, inputs, outputs.data());

  Block stiffness{};
  Strength strength{0, 0};
  std::size_t next = 0;
  if (problem_.diffusion) {
    strength.least = add_diffusion(*problem_.diffusion, first, count, values.data(), hessians,
                                   rates, stiffness.data());
    next = problem_.diffusion->entries().size();
  }
  if (problem_.curvature) add_curvature(first, count, values[next], rates, stiffness.data());
  strength.stiffness = extent(stiffness.data(), count).upper;
  return strength;
}

}  // namespace hjsolve::central_upwind
