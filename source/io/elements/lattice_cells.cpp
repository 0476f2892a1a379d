#include "hjsolve/io/elements/lattice_cells.h"

#include <algorithm>
#include <map>
#include <set>

namespace hjsolve {
namespace {

constexpr int highest_order = 10;
using Place = std::array<int, 3>;

// A triangle is the part i >= j of the square, and a tetrahedron the part i >= j >= k of the cube.
std::vector<Place> lattice_of(Shape shape, int order) {
  const int dimension = dimension_of(shape);
  const bool is_cut = shape != Shape::Quadrilateral && shape != Shape::Hexahedron;
  std::vector<Place> places;
  for (int i = 0; i <= order; ++i) {
    for (int j = 0; j <= (dimension < 2 ? 0 : is_cut ? i : order); ++j) {
      for (int k = 0; k <= (dimension < 3 ? 0 : shape == Shape::Tetrahedron ? j : order); ++k)
        places.push_back({i, j, k});
    }
  }
  return places;
}

// The position in the element with straight edges.
Point straight_position(Shape shape, const Point* v, const Point& s) {
  const auto mix = [](const Point& a, const Point& b, double share) { return a + share * (b - a); };
  switch (shape) {
    case Shape::Line: return mix(v[0], v[1], s[0]);
    case Shape::Triangle: return mix(v[0], v[1], s[0]) + s[1] * (v[2] - v[1]);
    case Shape::Quadrilateral: return mix(mix(v[0], v[1], s[0]), mix(v[3], v[2], s[0]), s[1]);
    case Shape::Tetrahedron: return straight_position(Shape::Triangle, v, s) + s[2] * (v[3] - v[2]);
    default:
      const Shape base = shape == Shape::Prism ? Shape::Triangle : Shape::Quadrilateral;
      return mix(straight_position(base, v, s), straight_position(base, v + corners_of(base), s),
                 s[2]);
  }
}

// Each cube of the lattice is cut into Kuhn's simplices, which are the paths along its edges from
// its lowest corner to its highest.
std::vector<std::array<int, 4>> kuhn_simplices(const std::map<Place, int>& node_at, int dimension) {
  std::vector<std::array<int, 4>> simplices;
  for (const auto& [start, first] : node_at) {
    Place axes{0, 1, 2};
    do {
      std::array<int, 4> simplex{first};
      Place place = start;
      int steps = 0;
      for (; steps < dimension; ++steps) {
        ++place[axes[steps]];
        if (node_at.count(place) == 0) break;
        simplex[steps + 1] = node_at.at(place);
      }
      if (steps == dimension) simplices.push_back(simplex);
    } while (std::next_permutation(axes.begin(), axes.begin() + dimension));
  }
  return simplices;
}

}  // namespace

std::vector<std::array<int, 4>> lattice_simplices(Shape shape, const std::vector<Point>& nodes) {
  if (shape == Shape::Vertex || shape == Shape::Pyramid) return {};
  int order = 2;
  while (order < highest_order && lattice_of(shape, order).size() < nodes.size()) ++order;
  const std::vector<Place> places = lattice_of(shape, order);
  if (places.size() != nodes.size()) return {};
  std::map<Place, int> node_at;
  std::set<int> matched;
  for (const Place& place : places) {
    const Point share = (1.0 / order) * Point{1.0 * place[0], 1.0 * place[1], 1.0 * place[2]};
    const Point expected = straight_position(shape, nodes.data(), share);
    const auto nearest = std::min_element(nodes.begin(), nodes.end(), [&](auto& a, auto& b) {
      return norm(a - expected) < norm(b - expected);
    });
    node_at[place] = static_cast<int>(nearest - nodes.begin());
    if (!matched.insert(node_at[place]).second) return {};
  }
  return kuhn_simplices(node_at, dimension_of(shape));
}

}  // namespace hjsolve
