#include "hjsolve/schemes/p1/upwind_nodes.h"

#include <fmt/core.h>

#include <algorithm>

#include "hjsolve/base/error.h"
#include "hjsolve/base/parallel.h"

namespace hjsolve::p1 {
namespace {

constexpr std::size_t upwind_chunk = 64;
// The search for a gradient starts in a box of at least this share of the largest gradient.
constexpr double least_search_radius = 1e-6;

// How a path with this velocity weighs the ends of the cell's edges from the corner. It comes from
// within the cell if no weight is negative.
std::array<double, 3> weights_of_velocity(const SimplexSpace& space, Index cell, int corner,
                                          const Point& velocity) {
  const std::array<Point, 4> shapes = space.shape_gradients(cell);
  std::array<double, 3> weights{};
  for (int k = 0, j = 0; k < space.mesh.corners(); ++k) {
    if (k != corner) weights[j++] = -dot(velocity, shapes[k]);
  }
  return weights;
}

}  // namespace

UpwindNodes::UpwindNodes(const SimplexSpace& space, const Formula& hamiltonian, double sign,
                         std::vector<Index> nodes, std::vector<OuterCone> outer, std::string origin)
    : space_(space),
      hamiltonian_(space, hamiltonian, sign),
      nodes_(std::move(nodes)),
      outer_(std::move(outer)),
      choices_(nodes_.size()),
      origin_(std::move(origin)) {
  std::size_t end = 0;
  for (const Index node : nodes_) {
    while (end < outer_.size() && outer_[end].node < node) ++end;
    const std::size_t begin = end;
    while (end < outer_.size() && outer_[end].node == node) ++end;
    outer_ranges_.emplace_back(begin, end);
  }
}

UpwindNodes::Choice UpwindNodes::best_at(std::size_t place, const Field& u, double size) const {
  const Index node = nodes_[place];
  const double sign = hamiltonian_.sign();
  Choice best;
  // Most nodes have a cell whose own gradient is its optimum, and that cuts the other searches
  // short.
  Index chosen = -1;
  for (const std::size_t entry : space_.node_cells[node]) {
    const Index cell = space_.node_cells.columns[entry];
    const int corner = space_.corner_of(cell, node);
    const auto [value, velocity] = hamiltonian_.at(cell, sign * space_.gradient(u, cell), u[node]);
    const std::array<double, 3> weights = weights_of_velocity(space_, cell, corner, velocity);
    if (!(value > best.hamiltonian && *std::min_element(weights.begin(), weights.end()) >= 0))
      continue;
    best = {value, cone_of_cell(space_, cell, corner).ends, weights};
    chosen = cell;
  }
  const auto search = [&](OuterCone cone, Index medium) {
    std::array<double, 3> rises{};
    for (int k = 0; k < cone.edge_count; ++k) rises[k] = sign * (u[cone.ends[k]] - u[node]);
    const Point start = sign * space_.gradient(u, cone.cell);
    const double radius = std::max(2 * norm(start), least_search_radius * size);
    if (medium >= 0) cone.cell = medium;
    const auto optimum = hamiltonian_.least(cone, rises, start, radius, best.hamiltonian, u[node]);
    if (optimum.value > best.hamiltonian) best = {optimum.value, cone.ends, optimum.weights};
  };
  // Each cone has the H of its own cell, unless a `medium` is named for all.
  const auto search_all = [&](Index medium) {
    for (const std::size_t entry : space_.node_cells[node]) {
      const Index cell = space_.node_cells.columns[entry];
      if (cell != chosen)
        search({cone_of_cell(space_, cell, space_.corner_of(cell, node))}, medium);
    }
    for (auto [j, end] = outer_ranges_[place]; j < end; ++j) search(outer_[j], medium);
  };
  search_all(-1);
  // A current that varies can miss the node from within every cell. That does not depend on u, so
  // the rate stays monotone if such a node takes one cell's H in all directions.
  if (best.hamiltonian == -infinity)
    search_all(space_.node_cells.columns[*space_.node_cells[node].begin()]);
  return best;
}

std::vector<double> UpwindNodes::values_around(const Field& u) const {
  std::vector<double> values;
  for (const Index node : nodes_) {
    values.push_back(u[node]);
    for (const std::size_t entry : space_.neighbours[node])
      values.push_back(u[space_.neighbours.columns[entry]]);
  }
  return values;
}

void UpwindNodes::optimise(const Field& u, double time, double size) {
  hamiltonian_.set_time(time);
  time_ = time;
  values_ = values_around(u);
  // Flat data give no size, and the search then grows or shrinks to that of H.
  if (size < 1e-30) size = 1;
  for_chunks(nodes_.size(), upwind_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t j = begin; j < end; ++j) choices_[j] = best_at(j, u, size);
  });
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    if (std::isfinite(choices_[j].hamiltonian)) continue;
    throw RunError(fmt::format(
        "{}: at x = {}, t = {:g}, every velocity that H allows crosses the boundary, so no path "
        "stays inside and u has no finite value. Give that side Dirichlet values, or make it a "
        "wall or open.",
        origin_, describe(space_.position(nodes_[j])), time));
  }
}

void UpwindNodes::write_rates(Field& rates) const {
  for (std::size_t j = 0; j < nodes_.size(); ++j)
    rates[nodes_[j]] = -hamiltonian_.sign() * choices_[j].hamiltonian;
}

void UpwindNodes::write_rows(Jacobian& jacobian) const {
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    const Choice& choice = choices_[j];
    const std::size_t first = jacobian.row_start[nodes_[j]];
    jacobian.values[first] = 0;
    for (std::size_t entry = first + 1; entry < jacobian.row_start[nodes_[j] + 1]; ++entry) {
      double& value = jacobian.values[entry];
      value = 0;
      for (int k = 0; k < 3; ++k)
        value += choice.ends[k] == jacobian.columns[entry] ? choice.weights[k] : 0;
      jacobian.values[first] -= value;
    }
  }
}

void UpwindNodes::write_diagonal(const CornerValues& speeds, std::vector<double>& diagonal) const {
  for (std::size_t j = 0; j < nodes_.size(); ++j) {
    const Index node = nodes_[j];
    // The best gradient may lie outside the box for which the speeds hold.
    double bound = choices_[j].weights[0] + choices_[j].weights[1] + choices_[j].weights[2];
    for (const std::size_t entry : space_.node_cells[node]) {
      const Index cell = space_.node_cells.columns[entry];
      bound =
          std::max(bound, speeds[space_.corner_of(cell, node)][cell] / space_.shapes.weight[cell]);
    }
    // A reflected path sees grad phi_i without its part along the normal, which is a multiple of
    // another corner's grad phi_k.
    for (auto [place, end] = outer_ranges_[j]; place < end; ++place) {
      const Index cell = outer_[place].cell;
      const int own = space_.corner_of(cell, node);
      const std::array<Point, 4> shapes = space_.shape_gradients(cell);
      double sum = std::max(speeds[own][cell], 0.0);
      for (int k = 0; k < space_.mesh.corners(); ++k) {
        const double multiple = -dot(shapes[own], shapes[k]) / dot(shapes[k], shapes[k]);
        sum += std::max(multiple, 0.0) * std::max(speeds[k][cell], 0.0);
      }
      bound = std::max(bound, sum / space_.shapes.weight[cell]);
    }
    diagonal[node] = bound;
  }
}

}  // namespace hjsolve::p1
