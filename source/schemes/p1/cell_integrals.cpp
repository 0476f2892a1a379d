#include "hjsolve/schemes/p1/cell_integrals.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/large_pages.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/gradient_range.h"
#include "hjsolve/schemes/p1/kernels.h"

namespace hjsolve::p1 {

namespace {

// H alone takes this many times longer than a whole scheme to repay its compilation.
constexpr std::size_t cheapness = 50;

}  // namespace

void fail_not_finite(const Formula& hamiltonian, const Point& position, double time,
                     const Point& gradient) {
  const int dimension = hamiltonian.dimension();
  if (!(norm(gradient) < 1e30)) {
    throw RunError(fmt::format(
        "{}: the solution blew up, and is not finite or about to overflow at x = {}, t = {:g}. If "
        "you set Time/Step or Scheme/Viscosity, check-monotonicity gives safe values.",
        hamiltonian.origin(), describe(position, dimension), time));
  }
  throw RunError(fmt::format(
      "{}: '{}' is not finite at x = {}, t = {:g}, p = {}. Change the formula so that it has a "
      "finite value there.",
      hamiltonian.origin(), hamiltonian.text(), describe(position, dimension), time,
      describe(gradient, dimension)));
}

void centroid_values(const SimplexSpace& space, const Field& u, std::size_t begin, std::size_t end,
                     Block& values) {
  const int corners = space.mesh.corners();
  for (std::size_t c = begin; c < end; ++c) {
    double sum = 0;
    for (int k = 0; k < corners; ++k) sum += u[space.cell_nodes[k][c]];
    values[c - begin] = sum / corners;
  }
}

CellIntegrals::CellIntegrals(const SimplexSpace& space, const Formula& hamiltonian)
    : space_(space),
      formula_(hamiltonian),
      hamiltonian_(hamiltonian,
                   hamiltonian.depends_on_position() ? space.centroids() : Coordinates()),
      block_ranges_((space.cells() + block_size - 1) / block_size) {
  resize_large(values_, space.cells() + 1);
  if (!hamiltonian.depends_on_value()) return;
  const Formula slope = hamiltonian.with(slope_in_value(hamiltonian.expression()), "dH/du");
  slope_in_value_.emplace(slope, slope.depends_on_position() ? space.centroids() : Coordinates());
  reactions_.resize(space.cells());
}

Box CellIntegrals::compute_own(const Field& u, double time) {
  hamiltonian_.expect(space_.cells() / cheapness);
  hamiltonian_.set_time(time);
  if (slope_in_value_) slope_in_value_->set_time(time);
  for_chunks(space_.cells(), block_size, [&](std::size_t begin, std::size_t end) {
    const std::size_t count = end - begin;
    VectorBlock gradients;
    cell_gradients(space_, u.data(), begin, end, gradients);
    double* const output = &values_[begin];
    Block values;
    if (slope_in_value_) {
      centroid_values(space_, u, begin, end, values);
      double* const reactions = &reactions_[begin];
      slope_in_value_->evaluate(begin, count, gradients.pointers(), &reactions, values.data());
      // Where H has no finite slope in u, as sqrt(u) at 0, the step does without.
      std::replace_if(
          reactions, reactions + count, [](double r) { return !std::isfinite(r); }, 0);
    }
    hamiltonian_.evaluate(begin, count, gradients.pointers(), &output, values.data());
    scale(output, &space_.shapes.weight[begin], count);
    if (!sizes_.empty()) largest_components(gradients, space_.dimension(), count, &sizes_[begin]);
    Box& range = block_ranges_[begin / block_size];
    for (int axis = 0; axis < space_.dimension(); ++axis) {
      range[axis] = extent(gradients.axes[axis].data(), count);
    }
    if (!is_finite(extent(output, count))) range[0].upper = infinity;
  });
  Box range = block_ranges_.front();
  for (const Box& block : block_ranges_) range = hull(range, block);
  return range;
}

std::optional<Box> CellIntegrals::try_compute(const Field& u, double time) {
  const Box range = hull_over_ranks(compute_own(u, time));
  return std::all_of(range.begin(), range.end(), is_finite) ? std::optional(range) : std::nullopt;
}

Box CellIntegrals::compute(const Field& u, double time) {
  const Box range = compute_own(u, time);
  if (std::all_of(range.begin(), range.end(), is_finite)) return hull_over_ranks(range);

  std::size_t cell = 0;
  const auto is_sound = [&] {
    return std::isfinite(values_[cell] + norm(space_.gradient(u, cell)));
  };
  while (cell + 1 < space_.cells() && is_sound()) ++cell;
  fail_not_finite(formula_, space_.mesh.centroid(cell), time, space_.gradient(u, cell));
}

}  // namespace hjsolve::p1
