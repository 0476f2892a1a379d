#include "hjsolve/schemes/p1/edge_correction.h"

#include <algorithm>

#include "hjsolve/schemes/p1/linear_program.h"
#include "hjsolve/schemes/p1/unfolded_fans.h"
#include "hjsolve/spaces/simplex/triangle.h"

namespace hjsolve::p1 {
namespace {

constexpr double rounding = 1e-10;
// A correction that adds more than this multiple of the node's diagonal shortens the step enough to
// be worth a search for the cheapest. On cells of a fair shape it adds less.
constexpr double dear_correction = 2;
// The search admits weights on edges that are this many times shorter than the longest.
constexpr double most_stretching = 1e8;
// The far edges of the cells at a node close if they leave a gap below this share of their length.
constexpr double closed_rim = 1e-6;
// A vector that is inside a cone by this share of its coordinates is in no other, despite rounding.
constexpr double clear_margin = 1e-6;

// The coordinates of a vector q in a cell's edges from the node are q . grad phi_k. Returns the
// least c >= 0 for which no coordinate of deficit + c * normal is negative, or else infinity.
double least_shift(const std::array<Point, 4>& gradients, int own, int corners,
                   const Point& deficit, const Point& normal) {
  Interval shifts{0, infinity};
  for (int k = 0; k < corners; ++k) {
    if (k == own) continue;
    const double length = norm(gradients[k]);
    const double coordinate = dot(deficit, gradients[k]) + rounding * norm(deficit) * length;
    const double slope = dot(normal, gradients[k]);
    if (std::abs(slope) <= rounding * length) {
      if (coordinate < 0) return infinity;
    } else if (slope > 0) {
      shifts.lower = std::max(shifts.lower, -coordinate / slope);
    } else {
      shifts.upper = std::min(shifts.upper, -coordinate / slope);
    }
  }
  return shifts.lower <= shifts.upper ? shifts.lower : infinity;
}

// The weights to add on the edges of one cell, by its corners.
struct Correction {
  Index cell = 0;
  Corners weights{};
  double sum = infinity;
};

// Nothing moves in a cell without speeds, so it is a wall to its neighbours.
bool has_speed(const Corners& speeds) { return speeds != Corners{}; }

// The cells at a node, by their places in its row: as they are, or on a surface as they lie in the
// node's tangent plane.
struct Star {
  [[nodiscard]] std::size_t size() const { return space.node_cells[node].size(); }
  [[nodiscard]] Index cell(std::size_t j) const {
    return space.node_cells.columns[space.node_cells[node][j]];
  }
  [[nodiscard]] Point edge(std::size_t j, int own, int k) const {
    return unfolded != nullptr ? unfolded[j].corners[k] : space.edge(cell(j), own, k);
  }
  [[nodiscard]] Simplex corners(std::size_t j) const {
    return unfolded != nullptr ? unfolded[j].corners
                               : simplex(space.mesh, space.mesh.cells[cell(j)]);
  }
  [[nodiscard]] std::array<Point, 4> shape_gradients(std::size_t j) const {
    return unfolded != nullptr ? unfolded[j].shape_gradients : space.shape_gradients(cell(j));
  }

  // That of the cells with a speed, or 0 if they surround the node.
  [[nodiscard]] Point inward_normal() const {
    if (unfolded == nullptr)
      return space.inward_normal(node,
                                 [next = speeds](Index) mutable { return has_speed(*next++); });
    Point normal{};
    double rim = 0;
    for (std::size_t j = 0; j < size(); ++j) {
      if (!has_speed(speeds[j])) continue;
      const Point share = norm(triangle_normal(unfolded[j].corners)) *
                          unfolded[j].shape_gradients[space.corner_of(cell(j), node)];
      normal = normal - share;
      rim += norm(share);
    }
    return norm(normal) > closed_rim * rim ? (1 / norm(normal)) * normal : Point{};
  }

  const SimplexSpace& space;
  std::size_t node;
  const Corners* speeds;
  const UnfoldedCell* unfolded;
};

Correction correction_along(const Star& star, const Point& deficit, const Point& normal) {
  const SimplexSpace& space = star.space;
  const int corners = space.mesh.corners();
  double shift = infinity;
  std::size_t best = 0;
  for (std::size_t j = 0; j < star.size() && shift != 0; ++j) {
    if (!has_speed(star.speeds[j])) continue;
    const std::array<Point, 4> gradients = star.shape_gradients(j);
    const int own = space.corner_of(star.cell(j), star.node);
    const double needed = least_shift(gradients, own, corners, deficit, normal);
    if (needed < shift) {
      shift = needed;
      best = j;
    }
  }
  if (shift == infinity) return {};
  Correction correction{star.cell(best), {}, 0};
  const std::array<Point, 4> gradients = star.shape_gradients(best);
  const int own = space.corner_of(correction.cell, star.node);
  for (int k = 0; k < corners; ++k) {
    if (k != own)
      correction.weights[k] = std::max(0.0, dot(deficit + shift * normal, gradients[k]));
    correction.sum += correction.weights[k];
  }
  return correction;
}

// Whether the facet of the cell opposite a corner is shared with another of the node's cells that
// has a speed.
bool is_inner_facet(const SimplexSpace& space, const Corners* speeds, std::size_t node, Index cell,
                    int opposite) {
  const int corners = space.mesh.corners();
  for (const std::size_t entry : space.node_cells[node]) {
    const Index other = space.node_cells.columns[entry];
    if (!has_speed(*speeds++) || other == cell) continue;
    int shared = 0;
    for (int k = 0; k < corners; ++k) {
      for (int j = 0; j < corners && k != opposite; ++j)
        shared += static_cast<int>(space.cell_nodes[k][cell] == space.cell_nodes[j][other]);
    }
    if (shared == corners - 1) return true;
  }
  return false;
}

// Adds the least weights w_k for which sum_k w_k (X_k - X_i) - deficit is a mix of inward normals,
// if their sum is below `dearest`. They are the multipliers of the dual problem: the greatest
// deficit . p with (X_k - X_i) . p <= 1 for each edge, and n . p <= 0 for each outward normal.
bool add_cheapest(const Star& star, const Point& deficit, bool is_on_wall, double dearest,
                  std::vector<double>& weights) {
  const SimplexSpace& space = star.space;
  const std::size_t node = star.node;
  std::vector<std::pair<std::size_t, Point>> edges;
  std::vector<Point> normals;
  double longest = 0;
  for (std::size_t j = 0; j < star.size(); ++j) {
    if (!has_speed(star.speeds[j])) continue;
    const Index cell = star.cell(j);
    const int own = space.corner_of(cell, node);
    for (int k = 0; k < space.mesh.corners(); ++k) {
      if (k == own) continue;
      const std::size_t place = space.neighbours.find(node, space.cell_nodes[k][cell]);
      if (std::none_of(edges.begin(), edges.end(), [&](const auto& e) { return e.first == place; }))
        edges.emplace_back(place, star.edge(j, own, k));
      longest = std::max(longest, norm(star.edge(j, own, k)));
      if (is_on_wall && !is_inner_facet(space, star.speeds, node, cell, k))
        normals.push_back(-1 * star.shape_gradients(j)[k]);
    }
  }
  if (edges.size() + normals.size() >= LinearProgram::most_constraints) return false;
  LinearProgram program(space.cell_dimension(), most_stretching / longest, {-1 * deficit, 1, 0});
  for (const auto& [place, edge] : edges) program.add({edge, 0, 1});
  for (const Point& normal : normals) program.add({normal, 0, 0});
  if (!program.solve()) return false;
  double sum = 0;
  Point left = deficit;
  for (std::size_t j = 0; j < edges.size() + normals.size(); ++j) {
    const double multiplier = program.multiplier(static_cast<int>(1 + j));
    if (j < edges.size()) sum += multiplier;
    left = left - multiplier * (j < edges.size() ? edges[j].second : normals[j - edges.size()]);
  }
  if (!(sum < dearest && norm(left) <= rounding * (norm(deficit) + sum * longest))) return false;
  for (std::size_t j = 0; j < edges.size(); ++j)
    weights[edges[j].first] += program.multiplier(static_cast<int>(1 + j));
  return true;
}

void correct_star(const Star& star, std::vector<double>& weights) {
  const SimplexSpace& space = star.space;
  const int corners = space.mesh.corners();
  Point deficit{};
  double diagonal = 0;
  for (std::size_t j = 0; j < star.size(); ++j) {
    const Simplex points = star.corners(j);
    const Point origin = points[space.corner_of(star.cell(j), star.node)];
    for (int k = 0; k < corners; ++k) {
      deficit = deficit - star.speeds[j][k] * (points[k] - origin);
      diagonal += std::abs(star.speeds[j][k]);
    }
  }
  const Point normal = star.inward_normal();
  const Correction correction = correction_along(star, deficit, normal);
  if (correction.sum == infinity) return;
  if (correction.sum > dear_correction * diagonal &&
      add_cheapest(star, deficit, normal != Point{}, correction.sum / 2, weights))
    return;
  for (int k = 0; k < corners; ++k) {
    if (correction.weights[k] > 0)
      weights[space.neighbours.find(star.node, space.cell_nodes[k][correction.cell])] +=
          correction.weights[k];
  }
}

// Minus the sum of the weights times the edges. A neighbour across a periodic side is not where its
// edge ends, which only the cells know.
template <int dim>
std::array<double, dim> deficit_at(const SimplexSpace& space, const Corners* speeds,
                                   std::size_t node, const std::vector<double>& weights) {
  const std::vector<Point>& vertices = space.mesh.vertices;
  std::array<double, dim> deficit{};
  const auto add = [&](double weight, const Point& end, const Point& origin) {
    for (int axis = 0; axis < dim; ++axis) deficit[axis] -= weight * (end[axis] - origin[axis]);
  };
  if (space.mesh.periods == Point{}) {
    for (const std::size_t entry : space.neighbours[node])
      add(weights[entry], vertices[space.neighbours.columns[entry]], vertices[node]);
    return deficit;
  }
  for (const std::size_t entry : space.node_cells[node]) {
    const Index cell = space.node_cells.columns[entry];
    const Cell& corners = space.mesh.cells[cell];
    const Point& origin = vertices[corners[space.corner_of(cell, node)]];
    for (int k = 0; k <= dim; ++k) add((*speeds)[k], vertices[corners[k]], origin);
    ++speeds;
  }
  return deficit;
}

// What `correct_star` does at an inner node of a flat mesh, in a fraction of its time: the search
// for the cone has no roots. Returns false, with the weights as they were, if a cell has no speed
// or the correction is dear.
template <int dim>
bool correct_inner_star(const SimplexSpace& space, const Corners* speeds, std::size_t node,
                        std::vector<double>& weights, std::uint8_t& last_cone) {
  const Rows::Entries row = space.node_cells[node];
  const std::array<double, dim> deficit = deficit_at<dim>(space, speeds, node, weights);
  double diagonal = 0;
  double slowest = infinity;
  for (std::size_t j = 0; j < row.size(); ++j) {
    double speed = 0;
    for (int k = 0; k <= dim; ++k) speed += std::abs(speeds[j][k]);
    diagonal += speed;
    slowest = std::min(slowest, speed);
  }
  const auto coordinates_in = [&](Index cell) {
    std::array<double, dim + 1> coordinates{};
    for (int k = 1; k <= dim; ++k) {
      for (int axis = 0; axis < dim; ++axis)
        coordinates[k] += deficit[axis] * space.shapes.gradient(k, axis, cell);
      coordinates[0] -= coordinates[k];
    }
    return coordinates;
  };
  // The cone that holds the deficit is the one in which the other corners' coordinates fall least
  // short of 0.
  const auto shortfall_in = [&](std::size_t j, double margin) {
    const Index cell = space.node_cells.columns[row[j]];
    const std::array<double, dim + 1> coordinates = coordinates_in(cell);
    double size = 0;
    for (const double coordinate : coordinates) size += std::abs(coordinate);
    double shortfall = 0;
    for (int k = 0; k <= dim; ++k) {
      const bool is_other = static_cast<std::size_t>(space.cell_nodes[k][cell]) != node;
      const double spare = coordinates[k] - margin * size;
      shortfall += static_cast<double>(is_other) * (std::abs(spare) - spare);
    }
    return shortfall;
  };
  std::size_t place = last_cone;
  double least_shortfall = shortfall_in(place, clear_margin) == 0 ? 0 : infinity;
  for (std::size_t j = 0; j < row.size() && least_shortfall > 0; ++j) {
    const double shortfall = shortfall_in(j, 0);
    place = shortfall < least_shortfall ? j : place;
    least_shortfall = std::min(least_shortfall, shortfall);
  }
  last_cone = static_cast<std::uint8_t>(place);
  const Index best = space.node_cells.columns[row[place]];
  const std::array<double, dim + 1> coordinates = coordinates_in(best);
  const int own = space.corner_of(best, node);
  if (!(slowest > 0 && least_shortfall <= rounding * diagonal &&
        -coordinates[own] <= dear_correction * diagonal))
    return false;
  for (int k = 0; k <= dim; ++k) {
    if (k != own && coordinates[k] > 0)
      weights[space.neighbours.find(node, space.cell_nodes[k][best])] += coordinates[k];
  }
  return true;
}

}  // namespace

void restore_consistency(const SimplexSpace& space, const Corners* speeds, std::size_t node,
                         std::vector<double>& weights, std::uint8_t& last_cone) {
  if (!space.mesh.is_surface) {
    const auto quickly = space.dimension() == 2 ? correct_inner_star<2> : correct_inner_star<3>;
    if (space.on_boundary[node] || !quickly(space, speeds, node, weights, last_cone))
      correct_star({space, node, speeds, nullptr}, weights);
    return;
  }
  thread_local std::vector<UnfoldedCell> cells;
  thread_local std::vector<Corners> of_fan;
  // Where sheets meet, each is corrected as if the others were not there.
  for (int fan = 0, fans = unfold_fans(space, node, cells); fan < fans; ++fan) {
    of_fan.resize(cells.size());
    for (std::size_t j = 0; j < cells.size(); ++j)
      of_fan[j] = cells[j].fan == fan ? speeds[j] : Corners{};
    correct_star({space, node, of_fan.data(), cells.data()}, weights);
  }
}

}  // namespace hjsolve::p1
