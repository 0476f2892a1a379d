#include "hjsolve/schemes/p1/fourth_order.h"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/quadratic.h"

namespace hjsolve::p1 {
namespace {

// u is smooth where the jumps between the fits are below this share of what the fits add to the P1
// function. The share falls like h^2 where u is smooth, and at a kink it is above 0.25.
constexpr double smooth_jump = 0.15;
// The corners of a domain have lower degrees on any mesh, and are fewer than this share of the
// nodes.
constexpr double notable_share = 0.03;

}  // namespace

FourthOrder::FourthOrder(const SimplexSpace& space, const Problem& problem,
                         const ViscosityChoice& viscosity)
    : Filtered(space, problem, viscosity),
      fits_(space),
      is_transport_(formula::is_affine(problem.scheme_hamiltonian().expression(),
                                       formula::variables(variable::gradient, max_dimension))),
      roughness_(space.mesh.vertices.size()) {
  hamiltonian_at_nodes().open(open_sides());
  std::vector<bool> is_monotone = upwind_flags();
  for (std::size_t i = 0; i < space.nodes(); ++i)
    is_monotone[i] = is_monotone[i] || fits_.degree(i) == 0;
  correct_all_but(is_monotone);
  for (const double mass : space.lumped_mass)
    relative_sizes_.push_back(std::pow(mass / space.volume, 1.0 / space.cell_dimension()));
}

std::string FourthOrder::note_on_degrees() const {
  double lowered = 0;
  for (std::size_t i = 0; i < space().nodes(); ++i)
    lowered += fits_.degree(i) < 3 && !dirichlet().holds_at(i) ? 1 : 0;
  lowered = sum_over_ranks(lowered);
  if (lowered <= notable_share * static_cast<double>(space().whole.nodes)) return "";
  return fmt::format(
      "At {} of {} nodes, those nearby determine no cubic, as in a corner, in a part that is under "
      "three cells thick, or on a crease. The order is lower there.",
      lowered, space().whole.nodes);
}

void FourthOrder::recover_gradients(const Field& u, Coordinates& gradients) {
  fits_.fit(u, gradients);
}

double FourthOrder::viscosity_of_plane(std::size_t node, const Point& gradient) const {
  double sum = 0;
  for (const std::size_t entry : space().neighbours[node]) {
    for (int axis = 0; axis < space().dimension(); ++axis)
      sum += viscosity().weights()[entry] * edges()[axis][entry] * gradient[axis];
  }
  return sum / space().lumped_mass[node];
}

double FourthOrder::viscosity_of_outside(std::size_t node) const {
  const std::vector<Index>& open = open_sides().nodes();
  const auto place = std::lower_bound(open.begin(), open.end(), static_cast<Index>(node));
  if (place == open.end() || *place != static_cast<Index>(node)) return 0;
  return viscosity_of_plane(node, open_sides().outer_gradients()[place - open.begin()]);
}

void FourthOrder::explain_viscosity(const Field& u, std::vector<double>& explained) {
  for_chunks(space().nodes(), block_size, [&](std::size_t begin, std::size_t end) {
    CubicFits::EdgeSums sums;
    fits_.sum_on_edges(u, viscosity().weights(), begin, end, sums);
    for (std::size_t i = begin, j = 0; i < end; ++i, ++j) {
      roughness_[i] = sums.jump_sizes[j] - smooth_jump * sums.bend_sizes[j];
      explained[i] = sums.differences[j] - sums.jumps[j];
    }
  });
  // The monotone rate of an open side has lost that part of its viscous term already.
  for (const Index node : open_sides().nodes()) explained[node] -= viscosity_of_outside(node);
  space().mesh.ghosts.update(roughness_.data(), space().nodes());
}

bool FourthOrder::is_smooth_around(std::size_t node) const {
  double rough = roughness_[node];
  for (const std::size_t entry : space().neighbours[node])
    rough += roughness_[space().neighbours.columns[entry]];
  return rough <= 0;
}

bool FourthOrder::keep_within(const Interval& bounds, Field& u) const {
  std::atomic<bool> has_cut = false;
  for_each_index(space().nodes(), [&](std::size_t i) {
    if (!(u[i] < bounds.lower || u[i] > bounds.upper) || is_smooth_around(i)) return;
    u[i] = std::clamp(u[i], bounds.lower, bounds.upper);
    has_cut.store(true, std::memory_order_relaxed);
  });
  return on_any_rank(has_cut);
}

double FourthOrder::filter(const Candidate& candidate) const {
  const std::size_t i = candidate.node;
  // Where a flow stagnates, the speed at the node is less than its change across a cell, which sets
  // the error of the monotone rate.
  const double limit =
      candidate.limit > 0
          ? candidate.limit + candidate.slope * relative_sizes_[i] * speeds().fastest()
          : 0;
  Interval allowed{-limit, limit};
  if (hamiltonian_at_nodes().passes_boundary(i) && limit > 0 && !is_nonconvex()) {
    // Where characteristics leave, the monotone scheme has the same limit with the fit's own slope
    // for its condition. So the rate may lie between those two.
    Point gradient{};
    for (int axis = 0; axis < space().dimension(); ++axis) gradient[axis] = gradients()[axis][i];
    const double shift = viscosity_of_outside(i) - viscosity_of_plane(i, gradient);
    (shift < 0 ? allowed.lower : allowed.upper) += shift;
  }
  const double correction = std::clamp(candidate.correction, allowed.lower, allowed.upper);
  if (is_transport_) return correction;
  const double cut = without_new_extremum(candidate, correction);
  return cut == correction || is_smooth_around(i) ? correction : cut;
}

}  // namespace hjsolve::p1
