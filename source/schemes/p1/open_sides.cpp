#include "hjsolve/schemes/p1/open_sides.h"

#include <algorithm>

#include "hjsolve/formula/derivative.h"
#include "hjsolve/formula/enclosure.h"
#include "hjsolve/problem/at_point.h"
#include "hjsolve/problem/sampler.h"
#include "hjsolve/schemes/p1/cones.h"

namespace hjsolve::p1 {
namespace {

// By interval arithmetic, over all positions and for p = 0.
Interval range_over_space(const Formula& formula, const Interval& times) {
  const formula::Expr e = formula.expression();
  std::map<int, formula::Enclosure> ranges{
      {variable::time, {e.number(times.lower), e.number(times.upper)}}};
  for (int axis = 0; axis < max_dimension; ++axis) {
    ranges[variable::position + axis] = {e.number(-infinity), e.number(infinity)};
    ranges[variable::gradient + axis] = {e.number(0), e.number(0)};
  }
  const auto [lower, upper] = formula::enclose(e, ranges);
  const Interval range{lower.constant().value_or(NAN), upper.constant().value_or(NAN)};
  return range.lower <= range.upper ? range : Interval{-infinity, infinity};
}

// The gradient of the formula itself. It takes jumps as flat.
formula::Program gradient_program(const Formula& formula) {
  const formula::Expr e = formula.expression();
  std::vector<formula::Expr> slopes;
  slopes.reserve(formula.dimension());
  for (int axis = 0; axis < formula.dimension(); ++axis) {
    slopes.push_back(formula::derivative(e, {{variable::position + axis, e.number(1)}},
                                         formula::Purpose::Values));
  }
  return {slopes, {}, {}};
}

// A difference across a jump grows as the cells shrink, and is no slope that u could go on with.
std::vector<Point> initial_gradients(const SimplexSpace& space, const Formula& initial_value,
                                     const std::vector<Index>& nodes) {
  Field u = space.make_field();
  Sampler sampler(initial_value, space.mesh.vertices);
  std::copy_n(sampler.at(0).begin(), u.size(), u.data());
  std::vector<Point> gradients;
  gradients.reserve(nodes.size());
  for (const Index node : nodes) gradients.push_back(space.mean_gradient(u, node));
  if (!initial_value.may_jump_in(variable::position)) return gradients;

  const formula::Program program = gradient_program(initial_value);
  const int axes = initial_value.dimension();
  for (std::size_t j = 0; j < nodes.size(); ++j) {
    const Position x = to_position(space.mesh.vertices[nodes[j]], axes);
    const Point exact = to_point(at_point(program, axes, x, 0));
    if (!std::isfinite(norm(exact))) continue;
    // On a surface, this plane's mean gradient is the part of its own along the surface.
    u[nodes[j]] = 0;
    for (const std::size_t entry : space.node_cells[nodes[j]]) {
      const Index cell = space.node_cells.columns[entry];
      const Cone cone = cone_of_cell(space, cell, space.corner_of(cell, nodes[j]));
      for (int k = 0; k < cone.edge_count; ++k) u[cone.ends[k]] = dot(exact, cone.edges[k]);
    }
    gradients[j] = space.mean_gradient(u, nodes[j]);
  }
  return gradients;
}

}  // namespace

OpenSides::OpenSides(const SimplexSpace& space, const Problem& problem,
                     const MeshBoundary& boundary)
    : space_(space), nodes_(boundary.nodes_on(BoundaryFacet::Kind::Open)), held_(nodes_.size()) {
  if (nodes_.empty()) return;
  gradients_ = initial_gradients(space, problem.initial_value, nodes_);

  // Where an open side meets a wall, the wall's condition holds along its own normal.
  along_walls_ = gradients_;
  for (const BoundaryFacet& facet : boundary.facets()) {
    for (int k = 0; k < space.mesh.corners() && facet.kind != BoundaryFacet::Kind::Open; ++k) {
      const Index node = space.cell_nodes[k][facet.cell];
      const auto place = std::lower_bound(nodes_.begin(), nodes_.end(), node);
      if (k == facet.opposite || place == nodes_.end() || *place != node) continue;
      Point& gradient = along_walls_[place - nodes_.begin()];
      gradient = gradient - dot(gradient, facet.normal) * facet.normal;
    }
  }
  std::vector<double> by_entry(space.neighbours.columns.size());
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    for (const std::size_t entry : space.node_cells[nodes_[j]]) {
      const Index cell = space.node_cells.columns[entry];
      const Cone cone = cone_of_cell(space, cell, space.corner_of(cell, nodes_[j]));
      for (int k = 0; k < cone.edge_count; ++k)
        by_entry[space.neighbours.find(nodes_[j], cone.ends[k])] =
            dot(along_walls_[j], cone.edges[k]);
    }
    for (const std::size_t entry : space.neighbours[nodes_[j]]) rises_.push_back(by_entry[entry]);
  }

  if (problem.has_value_in_hamiltonian) return;
  const Interval at_rest = range_over_space(problem.hamiltonian, {0, problem.end_time});
  const Interval values = range_over_space(problem.initial_value, {0, 0});
  // A constant is a subsolution if H(0) <= 0, and a supersolution if H(0) >= 0.
  if (at_rest.upper <= 0 && problem.discount == 0) range_.lower = values.lower;
  if (at_rest.lower >= 0 && problem.discount == 0) range_.upper = values.upper;
}

Point OpenSides::gradient(const BoundaryFacet& facet, Index node) const {
  const auto place = std::lower_bound(nodes_.begin(), nodes_.end(), node);
  if (facet.kind != BoundaryFacet::Kind::Open || place == nodes_.end() || *place != node) return {};
  return gradients_[place - nodes_.begin()];
}

void OpenSides::correct(const Field& u, const std::vector<double>& viscosity,
                        const std::vector<double>& diagonal, Field& rates) {
  auto rise = rises_.begin();
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    const Index i = nodes_[j];
    double sum = 0;
    for (const std::size_t entry : space_.neighbours[i]) sum += viscosity[entry] * *rise++;
    held_[j] = 0;
    if (sum == 0) continue;
    const double wall = rates[i];
    const double open = wall - sum / space_.lumped_mass[i];
    const double bound = open > wall ? range_.upper : range_.lower;
    // A corner that all characteristics enter by has no diagonal.
    if (std::isinf(bound)) rates[i] = open;
    if (std::isinf(bound) || diagonal[i] == 0) continue;
    // Each of the three rates is monotone with this diagonal, and so their median is.
    const double to_bound = diagonal[i] * (bound - u[i]);
    rates[i] = std::clamp(to_bound, std::min(wall, open), std::max(wall, open));
    if (rates[i] == to_bound) held_[j] = diagonal[i];
  }
}

void OpenSides::write_rows(Jacobian& jacobian) const {
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    if (held_[j] == 0) continue;
    double* const row = &jacobian.values[jacobian.row_start[nodes_[j]]];
    std::fill_n(row, 1 + space_.neighbours[nodes_[j]].size(), 0);
    *row = -held_[j];
  }
}

}  // namespace hjsolve::p1
