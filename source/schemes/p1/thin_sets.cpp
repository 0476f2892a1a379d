#include "hjsolve/schemes/p1/thin_sets.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/extent.h"
#include "hjsolve/base/parallel.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/substitute.h"
#include "hjsolve/problem/at_point.h"
#include "hjsolve/problem/least_near.h"
#include "hjsolve/spaces/simplex/tangent_plane.h"

namespace hjsolve::p1 {
namespace {

// From a disc of this many cells in radius, a front is late by more than a tenth at 35 cells.
constexpr int thin_depth = 3;
// A tube stays at or below its target, so viscosity cannot lift the minimum and costs less.
constexpr int thin_target_depth = 2;
// A value nearer to 0 than this share of the range of u has no sign.
constexpr double signless = 1e-9;

// Calls `visit(H(p), H(3 p))` for a few positions, times and gradients of the size of those of `u`.
template <typename Visit>
void sample_hamiltonian(const SimplexSpace& space, const Problem& problem, const Field& u,
                        const Visit& visit) {
  const formula::Program program({problem.hamiltonian.expression()}, {}, 0);
  const double slope = extent(u).width() / space.length();
  for (std::size_t j = 0; j < space.whole.sample.size(); ++j) {
    const auto turn = static_cast<double>(j);
    const double time = problem.end_time * turn / static_cast<double>(space.whole.sample.size());
    const auto at = [&](double size) {
      return at_point(program, 1, to_position(space.whole.sample[j], space.dimension()), time,
                      {size * std::cos(turn), size * std::sin(turn), size * std::sin(2.3 * turn)},
                      variable::gradient)[0];
    };
    visit(at(slope), at(3 * slope));
  }
}

// Whether the set where sign * u < 0 loses ground in every direction, so that a small part of it is
// right to vanish.
bool always_shrinks(const SimplexSpace& space, const Problem& problem, const Field& u,
                    double sign) {
  bool shrinks = true;
  sample_hamiltonian(space, problem, u,
                     [&](double h, double) { shrinks = shrinks && sign * h <= 0; });
  return shrinks;
}

// 1 at the nodes of those connected parts of `inside` that are not thin, and else 0.
Field thick_parts(const SimplexSpace& space, const MeshDirichlet& dirichlet, const Field& inside,
                  int depth) {
  const Rows& rows = space.neighbours;
  Field thick = inside;
  for (int layer = 0; layer < depth; ++layer) {
    const Field before = thick;
    for_each_index(space.nodes(), [&](std::size_t i) {
      // Viscosity does not lift a prescribed value.
      if (thick[i] == 0 || dirichlet.holds_at(i)) return;
      for (const std::size_t entry : rows[i])
        thick[i] = std::min(thick[i], before[rows.columns[entry]]);
    });
    space.refresh(thick);
  }
  for (bool has_grown = true; has_grown;) {
    std::vector<std::size_t> reached;
    const auto is_thick = [&](std::size_t i) {
      bool found = false;
      for (const std::size_t entry : rows[i]) found = found || thick[rows.columns[entry]] > 0;
      return found;
    };
    for (std::size_t i = 0; i < space.nodes(); ++i) {
      if (inside[i] > thick[i] && is_thick(i)) reached.push_back(i);
    }
    has_grown = on_any_rank(!reached.empty());
    while (!reached.empty()) {
      const std::size_t i = reached.back();
      reached.pop_back();
      if (i >= space.nodes() || inside[i] <= thick[i]) continue;
      thick[i] = 1;
      for (const std::size_t entry : rows[i]) reached.push_back(rows.columns[entry]);
    }
    space.refresh(thick);
  }
  return thick;
}

// Whether sign * u0 falls below `-least` within about a cell of an inner node.
bool dips_between_nodes(const SimplexSpace& space, const Problem& problem, std::size_t node,
                        double sign, double least) {
  const formula::Expr u0 = problem.initial_value.expression();
  Position x = space.position(node);
  const double h = std::pow(space.lumped_mass[node], 1.0 / space.cell_dimension());
  if (!space.mesh.is_surface)
    return least_near(sign > 0 ? u0 : -u0, x, Position(x.size(), h)) < -least;
  // A dip beside a surface does not count, so the search keeps to the plane of each cell in turn.
  for (const std::size_t entry : space.node_cells[node]) {
    const TangentPlane plane(space.mesh, space.node_cells.columns[entry]);
    formula::Replacements in_plane;
    for (int axis = 0; axis < 3; ++axis) {
      in_plane.emplace(
          u0.graph->variable(variable::position + axis).id,
          u0.number(x[axis]) +
              plane.vector({1, 0, 0})[axis] * u0.graph->variable(variable::position) +
              plane.vector({0, 1, 0})[axis] * u0.graph->variable(variable::position + 1));
    }
    Position offset(2);
    if (least_near(sign * formula::substitute({u0}, in_plane).front(), offset, {h, h}) < -least)
      return true;
  }
  return false;
}

// The place of the lowest of some nodes, by a value that is given with each.
struct Lowest {
  double value = infinity;
  std::size_t node = 0;

  void offer(double other, std::size_t at) {
    if (other < value) *this = {other, at};
  }
  /// Empty if no rank has a node.
  [[nodiscard]] std::string describe_on(const SimplexSpace& space) const {
    const double least = min_over_ranks(value);
    if (least == infinity) return "";
    const auto number = static_cast<double>(space.mesh.node_number(node));
    return describe(best_of_ranks(value == least ? -number : -infinity, space.position(node)));
  }
};

void add_thin_parts(const SimplexSpace& space, const Problem& problem, const Field& u, double sign,
                    ThinSets& found) {
  const MeshDirichlet dirichlet(space, problem.boundary);
  const double noise = signless * extent(u).width();
  Field inside = u;
  for (std::size_t i = 0; i < u.size(); ++i) inside[i] = sign * u[i] < -noise ? 1 : 0;
  const int depth = problem.is_tube ? thin_target_depth : thin_depth;
  const Field thick = thick_parts(space, dirichlet, inside, depth);
  Lowest thin;
  Lowest missed;
  for (std::size_t i = 0; i < space.nodes(); ++i) {
    if (thick[i] > 0 || dirichlet.holds_at(i)) continue;
    const double value = sign * u[i];
    Interval rises{infinity, -infinity};
    for (const std::size_t entry : space.neighbours[i]) {
      const double rise = sign * u[space.neighbours.columns[entry]] - value;
      rises = {std::min(rises.lower, rise), std::max(rises.upper, rise)};
      if (rise < 0) break;
    }
    if (rises.lower < 0) continue;
    if (inside[i] > 0) {
      found.extrema.push_back(static_cast<Index>(i));
      thin.offer(value, i);
    } else if (value < rises.upper && !space.on_boundary[i] &&
               dips_between_nodes(space, problem, i, sign, noise)) {
      missed.offer(value, i);
    }
  }
  const char* const part = sign > 0 ? "negative" : "positive";
  const char* const remedy =
      "Make it at least eight cells wide: enlarge it, or refine the mesh there. For the arrival "
      "times from a point, give it a Dirichlet value and set Time/End time = steady.";
  if (const std::string where = thin.describe_on(space); !where.empty()) {
    found.warnings.add(
        "small-set",
        fmt::format("the set near {} where the initial value is {} is too small for the mesh: none "
                    "of its nodes is more than {} cells deep. Dissipation makes its front late, or "
                    "erases it, though less in p1-filtered than in p1. {}",
                    where, part, depth, remedy));
  }
  if (const std::string where = missed.describe_on(space); !where.empty()) {
    found.warnings.add("small-set",
                       fmt::format("the set near {} where the initial value is {} is too small for "
                                   "the mesh: it holds no node, so no front starts from it. {}",
                                   where, part, remedy));
  }
}

}  // namespace

bool moves_level_sets(const SimplexSpace& space, const Problem& problem, const Field& u) {
  double largest = 0;
  double defect = 0;
  sample_hamiltonian(space, problem, u, [&](double once, double thrice) {
    largest = std::max(largest, std::abs(thrice));
    defect = std::max(defect, std::abs(thrice - 3 * once));
  });
  // A small number under a root, as users add to smooth it, leaves the answer as it is.
  return defect <= 1e-3 * largest;
}

ThinSets find_thin_sets(const SimplexSpace& space, const Problem& problem, const Field& initial) {
  ThinSets found;
  if (!is_finite(extent(initial)) || !moves_level_sets(space, problem, initial)) return found;
  for (const double sign : {1.0, -1.0}) {
    if (!always_shrinks(space, problem, initial, sign))
      add_thin_parts(space, problem, initial, sign, found);
  }
  std::sort(found.extrema.begin(), found.extrema.end());
  return found;
}

}  // namespace hjsolve::p1
