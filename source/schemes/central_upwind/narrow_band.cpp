#include "hjsolve/schemes/central_upwind/narrow_band.h"

#include <fmt/core.h>

#include "hjsolve/base/error.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/homogeneity.h"
#include "hjsolve/spaces/grid/grid_boundary.h"

namespace hjsolve::central_upwind {
namespace {

// WENO5 blurs the kinks at the ends of the band over about three cells. So the band may shrink to a
// third of its first width before they move the zero level.
constexpr double first_cells = 10;
constexpr double least_cells = 3;
// Values within this share of the band's width are moved to its ends.
constexpr double snapped_share = 1e-4;
constexpr std::size_t steps_per_look = 8;

// The largest rise of u over a cell that its zero level crosses, or 0.
double steepest_crossing(const Stencil& stencil, const std::vector<ClosedLinks>* links,
                         const Field& u, const MovingNodes& nodes) {
  const Grid& grid = stencil.grid();
  stencil.exchange(u.data(), 1);
  thread_local std::vector<double> kept;
  std::vector<double>& by_task = kept;
  by_task.assign(nodes.tasks() + 1, 0);
  nodes.for_blocks([&](std::size_t task, std::size_t first, std::size_t count) {
    std::array<Block, 2 * max_radius + 1> scratch;
    std::array<const double*, 2 * max_radius + 1> rows{};
    for (int axis = 0; axis < grid.dimension(); ++axis) {
      stencil.gather(u.data(), first, count, axis, 1, scratch, rows.data());
      const double* const next = rows[max_radius + 1];
      for (std::size_t i = 0; i < count; ++i) {
        if ((u[first + i] > 0) == (next[i] > 0)) continue;
        if (links != nullptr && ((*links)[first + i] & link_bit(axis, true)) != 0) continue;
        by_task[task] = std::max(by_task[task], std::abs(next[i] - u[first + i]));
      }
    }
  });
  return max_over_ranks(*std::max_element(by_task.begin(), by_task.end()));
}

Formula cut_formula(const Formula& formula, double band) {
  const formula::Expr value = formula.expression();
  return formula.with(min(max(value, value.number(-band)), value.number(band)), formula.text());
}

}  // namespace

void require_free_levels(const Problem& problem, const Grid& grid, const std::string& origin) {
  if (!problem.is_plain() || problem.discount > 0) {
    refuse(origin,
           "a narrow band takes no diffusion, no curvature, no discount and no u in H. Set the key "
           "to off.");
  }
  if (!is_homogeneous(problem, grid.sample_points(block_size))) {
    refuse(origin,
           "the zero level depends on the other levels of u, since H is not homogeneous of degree "
           "one in p, or there is a running cost. Set the key to off.");
  }
}

double automatic_band(const GridSpace& space, const Problem& problem, const std::string& origin) {
  const Grid& grid = space.points();
  const Stencil stencil(grid, closures_of(grid, {}));
  Warnings repeated;
  double rise =
      steepest_crossing(stencil, space.barrier() != nullptr ? &space.links() : nullptr,
                        space.sample(problem.initial_value, repeated), MovingNodes(stencil));
  if (rise == 0) {
    refuse(origin,
           "the initial value has no zero level on the grid, to take the band's width from. Give "
           "the value at which u is to be cut off.");
  }
  for (const Axis& axis : grid.axes()) {
    if (problem.redistancing_interval > 0) rise = std::max(rise, axis.spacing());
  }
  return first_cells * rise;
}

Problem cut_off(Problem problem, double band) {
  problem.initial_value = cut_formula(problem.initial_value, band);
  if (problem.exact_solution) problem.exact_solution = cut_formula(*problem.exact_solution, band);
  if (problem.obstacle) problem.obstacle = cut_formula(*problem.obstacle, band);
  for (DirichletCondition& condition : problem.boundary.dirichlet)
    condition.value = cut_formula(condition.value, band);
  return problem;
}

void copy_into_band(const double* values, std::size_t count, double band, double* result) {
  const double inner = (1 - snapped_share) * band;
  for (std::size_t i = 0; i < count; ++i)
    result[i] = std::abs(values[i]) > inner ? std::copysign(band, values[i]) : values[i];
}

void BandWatch::observe(const Field& u, double time, const MovingNodes& nodes) {
  if (steps_++ % steps_per_look != 0) return;
  steepest_ = std::max(steepest_, steepest_crossing(stencil_, links_, u, nodes));
  if (least_cells * steepest_ > band_) since_ = std::min(since_, time);
}

void BandWatch::report(Report& report) const {
  report.figures["narrow_band"] = band_;
  if (since_ == infinity) return;
  report.warnings.add(
      "band-too-narrow",
      fmt::format("from t = {:.3g} on the levels of u crowded, until the band reached only {:.2g} "
                  "cells from the zero level. That may then be wrong. Set "
                  "Scheme/Narrow band = {:.2g} at the least, or to off.",
                  since_, band_ / steepest_, first_cells * steepest_));
}

}  // namespace hjsolve::central_upwind
