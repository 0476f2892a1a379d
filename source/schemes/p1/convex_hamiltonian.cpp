#include "hjsolve/schemes/p1/convex_hamiltonian.h"

#include <algorithm>
#include <random>

#include "hjsolve/base/ranks.h"
#include "hjsolve/formula/curvature.h"

namespace hjsolve::p1 {
namespace {

// The gaps between the upper and the lower bound at which a search ends, relative to the terms of
// H and to the time to cross the cone. Both are below what the solvers that use them resolve.
constexpr double rate_gap = 2e-14;
constexpr double arrival_gap = 1e-10;
// The box of gradients grows by this factor while it is what limits the optimum. If it still does
// when it is `largest_growth` times the size of the problem's gradients, there is no optimum.
constexpr double box_growth = 4;
constexpr double largest_growth = 1e7;
constexpr int most_halvings = 200;
// Convexity is sampled at this many pairs of gradients, and at a few in each cell at the least.
constexpr std::size_t convexity_samples = 20000;
constexpr std::size_t least_samples_per_cell = 4;

double largest_component(const Point& p) {
  return std::max({std::abs(p[0]), std::abs(p[1]), std::abs(p[2])});
}

// A program in the gradients of a cell, which on a surface have two coordinates in its plane.
class CellProgram : private LinearProgram {
 public:
  CellProgram(const TangentPlane* plane, int dimension, double radius, const Constraint& first)
      : LinearProgram(plane != nullptr ? 2 : dimension, radius, within(plane, first)),
        plane_(plane) {}

  void add(const Constraint& constraint) { LinearProgram::add(within(plane_, constraint)); }
  [[nodiscard]] Point gradient() const {
    const Point& p = LinearProgram::gradient();
    return plane_ != nullptr ? plane_->vector(p) : p;
  }

  using LinearProgram::gain_from_radius;
  using LinearProgram::is_full;
  using LinearProgram::multiplier;
  using LinearProgram::radius;
  using LinearProgram::set_radius;
  using LinearProgram::solve;
  using LinearProgram::value;

 private:
  static Constraint within(const TangentPlane* plane, Constraint constraint) {
    if (plane != nullptr) constraint.a = plane->coordinates(constraint.a);
    return constraint;
  }

  const TangentPlane* plane_;
};

void add_normals(const OuterCone& cone, double sign, CellProgram& program) {
  for (int j = 0; j < cone.normal_count; ++j)
    program.add({cone.normals[j], 0, sign * cone.slopes[j]});
}

}  // namespace

std::optional<double> convex_sign(const SimplexSpace& space, const Problem& problem) {
  if (problem.noisy_control) return std::nullopt;
  const auto [lower, upper] = bounding_box(space.mesh);
  std::map<int, Interval> ranges{{variable::time, {0, problem.end_time}}};
  for (int axis = 0; axis < max_dimension; ++axis) {
    ranges[variable::position + axis] = axis < 3 ? Interval{lower[axis], upper[axis]} : Interval{};
    ranges[variable::gradient + axis] = {-infinity, infinity};
  }
  ranges[variable::value] = {-infinity, infinity};
  const Formula& formula = problem.scheme_hamiltonian();
  const formula::Curvature proved = formula::curvature(
      formula.expression(), formula::variables(variable::gradient, max_dimension), ranges);
  if (proved.convex || proved.concave) return proved.convex ? 1 : -1;
  if (!proved.one_way || formula.depends_on_time() || formula.depends_on_value())
    return std::nullopt;

  // H bends one way in each cell, so one chord that it leaves tells which way.
  const ConvexHamiltonian hamiltonian(space, formula, 1);
  Interval bends;
  for (Index cell = 0; cell < static_cast<Index>(space.cells()); ++cell) {
    for (const Point& p : {Point{1e3, 0, 0}, {0, 1e3, 0}, {0, 0, 1e3}}) {
      const double a = hamiltonian.at(cell, p).value;
      const double b = hamiltonian.at(cell, -1 * p).value;
      const double bend = a + b - 2 * hamiltonian.at(cell, {}).value;
      if (std::abs(bend) >= 1e-9 * (std::abs(a) + std::abs(b)))
        bends = {std::min(bends.lower, bend), std::max(bends.upper, bend)};
    }
  }
  bends = hull_over_ranks(bends);
  if ((bends.lower < 0) == (bends.upper > 0)) return std::nullopt;
  return bends.upper > 0 ? 1 : -1;
}

ConvexHamiltonian::ConvexHamiltonian(const SimplexSpace& space, const Formula& hamiltonian,
                                     double sign)
    : ConvexHamiltonian(hamiltonian.depends_on_position() ? space.centroids() : Coordinates(),
                        hamiltonian, sign) {
  for (std::size_t c = 0; space.mesh.is_surface && c < space.cells(); ++c)
    planes_.emplace_back(space.mesh, c);
}

ConvexHamiltonian::ConvexHamiltonian(const Coordinates& points, const Formula& hamiltonian,
                                     double sign, std::vector<TangentPlane> planes)
    : dimension_(hamiltonian.dimension()),
      sign_(sign),
      hamiltonian_(hamiltonian, points, Hamiltonian::Outputs::ValueAndSlopes),
      planes_(std::move(planes)) {}

ConvexHamiltonian::Tangent ConvexHamiltonian::at(Index cell, const Point& gradient,
                                                 double value) const {
  const TangentPlane* const plane = plane_of(cell);
  const Point p = sign_ * (plane != nullptr ? plane->tangential(gradient) : gradient);
  Tangent tangent{};
  double* const slope = tangent.slope.data();
  const std::array outputs{&tangent.value, slope, slope + 1, slope + 2};
  hamiltonian_.evaluate(cell, 1, {p.data(), p.data() + 1, p.data() + 2}, outputs.data(), &value);
  tangent.value *= sign_;
  if (plane != nullptr) tangent.slope = plane->tangential(tangent.slope);
  return tangent;
}

ConvexHamiltonian::Tangent ConvexHamiltonian::finite_tangent(Index cell, Point& gradient,
                                                             const Point& finite,
                                                             double value) const {
  Tangent tangent = at(cell, gradient, value);
  for (int n = 0; n < most_halvings && !std::isfinite(tangent.value + norm(tangent.slope)); ++n) {
    gradient = 0.5 * (gradient + finite);
    tangent = at(cell, gradient, value);
  }
  return tangent;
}

ConvexHamiltonian::Optimum ConvexHamiltonian::least(const OuterCone& cone,
                                                    const std::array<double, 3>& rises,
                                                    const Point& start, double radius,
                                                    double enough, double value) const {
  Tangent tangent = at(cone.cell, start, value);
  // The cell's own gradient meets the constraints of its edges.
  Optimum best{cone.normal_count == 0 ? tangent.value : infinity, start};
  if (best.value <= enough) return best;
  const auto cut = [&](const Point& p) {
    return LinearProgram::Constraint{tangent.slope, 1, dot(tangent.slope, p) - tangent.value};
  };
  const double largest_radius = largest_growth * std::max(radius, 1.0);
  CellProgram program(plane_of(cone.cell), dimension_, radius, cut(start));
  for (int k = 0; k < cone.edge_count; ++k) program.add({cone.edges[k], 0, rises[k]});
  add_normals(cone, sign_, program);
  const double first_size = std::abs(tangent.value) + norm(tangent.slope) * norm(start);
  while (!program.is_full()) {
    const bool is_feasible = program.solve();
    if (is_feasible) {
      Point p = program.gradient();
      tangent = finite_tangent(cone.cell, p, start, value);
      if (tangent.value < best.value && p == program.gradient()) best = {tangent.value, p};
      if (best.value <= enough) return best;
      const double gap =
          rate_gap * (first_size + std::abs(best.value) + norm(tangent.slope) * norm(p));
      const double shortfall = best.value + program.value();
      const double gain = program.gain_from_radius();
      if (shortfall <= gap && gain <= gap) break;
      if (shortfall > gap) program.add(cut(p));
      if (shortfall > std::max(gap, gain / 4)) continue;
    }
    if (program.radius() > largest_radius) {
      // H may approach its least value only as p goes to infinity.
      if (is_feasible && program.gain_from_radius() < 1e-3 * std::abs(best.value)) break;
      return {-infinity};
    }
    program.set_radius(box_growth * program.radius());
  }
  for (int k = 0; k < cone.edge_count; ++k) best.weights[k] = program.multiplier(1 + k);
  return best;
}

bool ConvexHamiltonian::seems_convex(const SimplexSpace& space) const {
  const std::size_t count = std::max(least_samples_per_cell, convexity_samples / space.whole.cells);
  bool holds = true;
  for (Index cell = 0; holds && cell < static_cast<Index>(space.cells()); ++cell) {
    // The samples of a cell are the same on any number of ranks.
    const Index number = space.mesh.is_part() ? space.mesh.share.cell_numbers[cell] : cell;
    std::seed_seq seed{number};
    std::minstd_rand random(seed);
    const auto unit = [&] { return static_cast<double>(random()) / std::minstd_rand::max(); };
    const auto vector = [&](double size) {
      Point p{};
      for (int axis = 0; axis < dimension_; ++axis) p[axis] = size * (2 * unit() - 1);
      return p;
    };
    const double size = size_of_zero_level(cell, vector(1), 1);
    for (std::size_t n = 0; holds && n < count; ++n) {
      // From within the zero level to far beyond it, and from near pairs to distant ones.
      const double reach = size * std::exp2(7 * unit() - 1);
      const Point p = vector(reach);
      const Point step = vector(reach * std::exp2(1 - 6 * unit()));
      const Tangent tangent = at(cell, p);
      const double value = at(cell, p + step).value;
      const double rise = dot(tangent.slope, step);
      const double rounding = 1e-9 * (std::abs(value) + std::abs(tangent.value) + std::abs(rise));
      holds = !std::isnan(value) && !(value < tangent.value + rise - rounding);
    }
  }
  return on_all_ranks(holds);
}

double ConvexHamiltonian::size_of_zero_level(Index cell, const Point& direction,
                                             double guess) const {
  const auto is_inside = [&](double size) {
    const Point p = (size / norm(direction)) * direction;
    return at(cell, p).value <= 0 && at(cell, -1 * p).value <= 0;
  };
  double size = guess > 0 ? guess : 1;
  int n = 0;
  while (n++ < most_halvings && !is_inside(size)) size /= 2;
  // H may not depend on this component at all.
  double grown = size;
  while (n++ < most_halvings / 4 && is_inside(2 * grown)) grown *= 2;
  return n < most_halvings / 4 ? grown : size;
}

ConvexHamiltonian::Optimum ConvexHamiltonian::arrival(const OuterCone& cone,
                                                      const std::array<double, 3>& times,
                                                      const Point& hint, double enough) const {
  const double at_rest = at(cone.cell, {}).value;
  if (std::isinf(at_rest)) return {infinity};
  // Times count from that of the first edge, so that a constant added to u costs no digits. By
  // convexity, H is at most 0 at the gradient that is returned with the time.
  const auto lower_bound = [&](const Point& p, double value) {
    Optimum bound{infinity, (value > 0 ? at_rest / (at_rest - value) : 1) * p};
    for (int k = 0; k < cone.edge_count; ++k)
      bound.value = std::min(bound.value, times[k] - times[0] - dot(bound.gradient, cone.edges[k]));
    return bound;
  };
  enough -= times[0];
  const bool is_hinted = cone.normal_count == 0 && hint != Point{};
  if (is_hinted && lower_bound(hint, at(cone.cell, hint).value).value >= enough) return {infinity};

  const double size = size_of_zero_level(cone.cell, cone.edges[0], largest_component(hint));
  CellProgram program(plane_of(cone.cell), dimension_, 2 * size, {cone.edges[0], 1, 0});
  for (int k = 1; k < cone.edge_count; ++k) program.add({cone.edges[k], 1, times[k] - times[0]});
  add_normals(cone, sign_, program);
  Optimum best{-infinity};
  while (!program.is_full() && program.solve()) {
    Point p = program.gradient();
    const Tangent tangent = finite_tangent(cone.cell, p, {});
    const Optimum bound = lower_bound(p, tangent.value);
    if (bound.value > best.value) best = bound;
    if (best.value >= enough) return {infinity};
    const double gap = arrival_gap * size * norm(cone.edges[0]);
    const double excess = program.value() - best.value;
    const double gain = program.gain_from_radius();
    if (excess <= gap && gain <= gap) break;
    if (excess > gap) program.add({tangent.slope, 0, dot(tangent.slope, p) - tangent.value});
    if (excess > std::max(gap, gain / 4)) continue;
    if (program.radius() > largest_growth * size) return {infinity};
    program.set_radius(box_growth * program.radius());
  }
  best.value = times[0] + program.value();
  for (int k = 0; k < cone.edge_count; ++k) best.weights[k] = program.multiplier(k);
  return best;
}

}  // namespace hjsolve::p1
