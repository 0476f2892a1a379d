#include "hjsolve/schemes/marching/family.h"

#include <fmt/core.h>

#include <atomic>

#include "hjsolve/base/memory.h"
#include "hjsolve/base/ranks.h"
#include "hjsolve/problem/convexity.h"
#include "hjsolve/problem/formula_range.h"
#include "hjsolve/schemes/marching/fast_march.h"
#include "hjsolve/schemes/marching/isotropic_ground.h"
#include "hjsolve/schemes/p1/mesh_method.h"
#include "hjsolve/schemes/travel/travel_method.h"
#include "hjsolve/spaces/grid/grid_boundary.h"
#include "hjsolve/spaces/grid/grid_space.h"

namespace hjsolve::marching {
namespace {

// What the first rank holds for each node of the whole grid.
constexpr double bytes_when_isotropic = 38;
constexpr double bytes_otherwise = 280;

constexpr std::size_t sampled_nodes = 64;

double bytes_per_node(const Formula& hamiltonian) {
  return as_isotropic(hamiltonian) ? bytes_when_isotropic : bytes_otherwise;
}

// The first side under Boundary/Wall at which a reflected path differs from one that keeps to it.
std::optional<std::string> oblique_wall(const Grid& grid, const Problem& problem) {
  for (const std::string& name : problem.boundary.walls) {
    const Side side = find_side(grid, name, problem.boundary.walls_origin);
    const Coordinates points = grid.face(side).sample_points(sampled_nodes);
    Vector4 normal{};
    normal.at(side.axis) = 1;
    if (travel::reflects_obliquely(problem.hamiltonian, points, {points[0].size(), normal}))
      return name;
  }
  return std::nullopt;
}

// A triangulated box also knows its sides by numbers, and may have fewer cells.
bool takes_domain(const Grid& grid, const Problem& problem) {
  const auto is_wide = [](const Axis& axis) { return axis.cells >= max_radius; };
  try {
    closures_of(grid, problem.boundary);
  } catch (const InputError&) {
    return false;
  }
  return std::all_of(grid.axes().begin(), grid.axes().end(), is_wide) &&
         !oblique_wall(grid, problem);
}

bool is_positive_on(const Grid& grid, formula::Expr expression) {
  if (FormulaRange(expression).over(grid.bounds(), 0).lower > 0) return true;
  const std::vector<double> values = values_on(grid, expression);
  return std::all_of(values.begin(), values.end(), [](double value) { return value > 0; });
}

// Whether at every node the velocities fill an ellipsoid, in which no direction is shut.
bool has_open_ellipsoids(const Grid& grid, const Formula& g) {
  if (const std::optional<Isotropy> medium = as_isotropic(g))
    return is_positive_on(grid, medium->slowness);
  std::atomic<bool> is_open = true;
  const auto look = [&](std::size_t /*node*/, const Ellipsoid& medium) {
    if (travel::drift_square(medium) >= 1) is_open = false;
  };
  if (!for_each_ellipsoid(g, grid.sample_points(sampled_nodes), look) || !is_open) return false;
  return !g.depends_on_position() || (for_each_ellipsoid(g, all_positions(grid), look) && is_open);
}

// Dirichlet values alone are also a problem for p1, which keeps those that marching would read
// otherwise: an H without ellipsoids has walls there, and a strong drift has its error estimated.
bool is_preferred_to_p1(const Request& request) {
  const Problem& problem = request.problem();
  const Grid grid(request.box);
  double nodes = 1;
  for (const Axis& axis : request.box) nodes *= static_cast<double>(axis.nodes());
  if (problem.boundary.dirichlet.empty() || request.resumed_scheme == "p1" ||
      nodes * bytes_per_node(problem.hamiltonian) > memory_limit() || !takes_domain(grid, problem))
    return false;
  const Formula g = travel::ConvexForm(problem, grid.sample_points(sampled_nodes)).g;
  if (has_open_ellipsoids(grid, g)) return true;
  return (problem.impassable || request.wants_grid) &&
         curvature_in_gradient(g.expression(), grid.bounds(), 0).convex &&
         is_positive_on(grid, -travel::with_gradient_times(g, 0));
}

std::optional<Claim> claim_request(const Request& request) {
  if (!request.is_box || !request.time.steady || request.dimension > most_axes) return std::nullopt;
  if (!request.problem().is_plain()) return std::nullopt;
  const bool has_no_mesh = request.dimension == 1 || request.dimension == most_axes;
  if (!has_no_mesh && request.parameters.any_set({p1::viscosity_key()})) return std::nullopt;
  const bool is_wanted = has_no_mesh || request.problem().boundary.has_sources_or_front() ||
                         travel::read_order(request.parameters) == 2;
  if (!is_wanted && !is_preferred_to_p1(request)) return std::nullopt;
  return Claim{"marching", Claim::Needed};
}

// No path leaves the box, and so no trajectory does.
Problem confined_to_box(const Grid& grid, Problem problem) {
  BoundaryConditions& boundary = problem.boundary;
  const Closures closures = closures_of(grid, boundary);
  for (int axis = 0; axis < grid.dimension(); ++axis) {
    for (const bool upper : {false, true}) {
      if (closures[axis][upper] == Closure::Open)
        boundary.confined.push_back(grid.name({axis, upper}));
    }
  }
  boundary.open.clear();
  return problem;
}

Discretisation discretise(const Domain& domain, const Problem& problem, const TimeSettings& time,
                          travel::Setting setting) {
  auto space =
      std::make_unique<GridSpace>(domain, bytes_per_node(problem.hamiltonian) / share_of_machine());
  const Grid& grid = space->box();
  if (!can_number(grid))
    refuse(domain.origin, "marching cannot number this many nodes. Give fewer cells.");
  if (const std::optional<std::string> side = oblique_wall(grid, problem))
    travel::refuse_oblique_wall(problem.boundary, *side);
  const std::shared_ptr<const Barrier> barrier = Barrier::of(problem, grid.bounds());
  space->set_barrier(barrier);
  setting.make_ground = [&grid, problem, barrier, order = setting.order](bool is_for_all) {
    if (!is_for_all && !is_first_rank()) return std::unique_ptr<travel::Ground>();
    const auto network = std::make_shared<const GridNetwork>(grid, barrier);
    std::unique_ptr<travel::Ground> ground = isotropic_ground(network, problem, order);
    return ground ? std::move(ground) : path_ground(network, problem, order);
  };
  Discretisation made =
      discretise_with<travel::TravelMethod>(std::move(space), problem, time, setting);
  made.method->problem = confined_to_box(grid, problem);
  return made;
}

Plan make_plan(const Request& request, const std::string& scheme) {
  travel::require_steady(request, scheme);
  if (request.dimension > most_axes) {
    refuse(request.scheme_origin,
           fmt::format("marching works in up to {} dimensions. Set it to auto, and give a time by "
                       "which u has settled.",
                       most_axes));
  }
  const int order = travel::read_order(request.parameters);
  travel::Setting setting;
  setting.order = order == 0 ? 2 : order;
  setting.checks_first_order = order == 0 && !request.problem().boundary.has_sources_or_front();
  return [setting](const Domain& domain, const Problem& problem, const TimeSettings& time) {
    return discretise(domain, problem, time, setting);
  };
}

}  // namespace

Family family() {
  Family marching;
  marching.schemes = {
      {"marching", "travel times on a grid in up to four dimensions, for a convex H"}};
  marching.space = SpaceKind::Grid;
  marching.stepping = Stepping::Linearisable;
  marching.solves_steady = true;
  marching.terms = {ProblemTerm::Dirichlet, ProblemTerm::Wall,       ProblemTerm::Open,
                    ProblemTerm::Confined,  ProblemTerm::Impassable, ProblemTerm::Sources};
  marching.keys = {travel::order_key()};
  marching.key_owners = {"the solvers for travel times"};
  marching.plan = make_plan;
  marching.claim = claim_request;
  return marching;
}

}  // namespace hjsolve::marching
