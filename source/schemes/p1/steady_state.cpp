#include "hjsolve/schemes/p1/steady_state.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "hjsolve/base/error.h"
#include "hjsolve/base/extent.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/zero_level.h"

namespace hjsolve::p1 {
namespace {

constexpr double doubtful_imbalance = 0.25;
// One implicit step of this many times the time to cross the domain meets the march's tolerance.
constexpr double crossings_to_rest = 1e9;

// How far a state is from solving H = 0. Both members are means over the cells, by volume.
struct Balance {
  // |H(p)| / (|H(0)| + |H(p) - H(0)|), which is near 0 for a solution and at most 1.
  double imbalance = 0;
  // The share of the volume in which H(p) / H(0) >= 1: the gradient takes H no nearer to 0.
  double futile = 0;
};

Balance balance(const SimplexSpace& space, const Formula& hamiltonian, const Field& u) {
  Field finite = u;
  std::replace_if(
      finite.data(), finite.data() + u.size(), [](double v) { return std::isinf(v); }, 0);
  CellIntegrals integrals(space, hamiltonian);
  if (!integrals.try_compute(space.make_field(), 0)) return {};
  const std::vector<double> flat = integrals.values();
  if (!integrals.try_compute(finite, 0)) return {};
  Balance sum;
  double volume = 0;
  for (std::size_t c = 0; c < space.cells(); ++c) {
    if (!space.mesh.owns_cell(c) || !std::isfinite(norm(space.gradient(u, c)))) continue;
    const double value = integrals.values()[c];
    volume += space.shapes.weight[c];
    if (flat[c] == 0) continue;
    if (value / flat[c] >= 1) sum.futile += space.shapes.weight[c];
    sum.imbalance +=
        space.shapes.weight[c] * std::abs(value) / (std::abs(flat[c]) + std::abs(value - flat[c]));
  }
  combine_over_ranks({}, {&volume, &sum.imbalance, &sum.futile});
  return volume > 0 ? Balance{sum.imbalance / volume, sum.futile / volume} : sum;
}

}  // namespace

SteadyState::SteadyState(Scheme& scheme, Formula hamiltonian)
    : scheme_(scheme),
      space_(scheme.space()),
      hamiltonian_(std::move(hamiltonian)),
      march_(scheme, space_.make_field(), space_.resolution(),
             space_.length() / space_.resolution()) {
  scheme.limit_levels(0);
}

void SteadyState::localise(Field& u) {
  if (!scheme_.is_local() || !is_finite(extent(u))) return;
  const double step = crossings_to_rest * space_.resolution() * scheme_.diagonal().typical_limit;
  BackwardEuler solver(scheme_, u);
  for (const int flattest : GradientLevels::stages) {
    if (flattest == 0) continue;
    scheme_.limit_levels(flattest);
    // The state of the stage before is at rest too, under more viscosity.
    if (step == infinity || !solver.solve(u, 0, step, 0)) return;
  }
}

void SteadyState::run(Field& u, double target, const Observer& after_step) {
  if (const auto cell = point_without_zero(hamiltonian_, space_.centroids())) {
    throw RunError(fmt::format(
        "{}: there is no steady state: at x = {}, '{}' is not 0 for any gradient. Check its signs; "
        "a distance solves sqrt(px^2 + py^2) - 1 = 0.",
        hamiltonian_.origin(), describe(space_.mesh.centroid(*cell), space_.dimension()),
        hamiltonian_.text()));
  }
  march_.advance_to(u, target, after_step);
  localise(u);
  const Balance found = balance(space_, hamiltonian_, u);
  imbalance_ = found.imbalance;
  if (found.futile < 0.75) return;
  throw RunError(fmt::format(
      "{}: there is no steady state: u came to rest only because the viscosity balances H, which "
      "is far from 0 nearly everywhere. Check that at each point H is 0 for some gradient.",
      hamiltonian_.origin()));
}

void SteadyState::report(Report& report) const {
  march_.report(report);
  if (imbalance_ < doubtful_imbalance) return;
  report.warnings.add(
      "viscous-balance",
      fmt::format("H is far from 0 in about {:.0f}% of the domain, where the viscosity balances "
                  "it. Either H = 0 has no solution there, or the mesh is too coarse.",
                  100 * imbalance_));
}

}  // namespace hjsolve::p1
