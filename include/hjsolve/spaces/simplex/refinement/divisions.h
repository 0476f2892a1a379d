// The ways to divide a triangle or a tetrahedron of which some edges are halved.
//
// With all edges halved the division is regular, or red: a triangle's four parts are similar to it,
// and a tetrahedron has eight (Bey, 1995). Any other is a closure, or green.
// How a face is divided depends on its own edges alone, so two cells agree on it.
#pragma once

#include <array>
#include <cstdint>

namespace hjsolve {

/// The corners of each edge. A triangle has the first three, and in a tetrahedron edge 5 - e is
/// opposite to edge e.
inline constexpr std::array<std::array<int, 2>, 6> simplex_edges{
    {{0, 1}, {0, 2}, {1, 2}, {0, 3}, {1, 3}, {2, 3}}};

constexpr int edge_count(int dimension) { return dimension == 2 ? 3 : 6; }

/// The points of a division are the corners 0 to 3, and this for the middle of each edge.
constexpr int middle_point(int edge) { return 4 + edge; }
inline constexpr int division_points = 10;

struct Division {
  using Part = std::array<std::uint8_t, 4>;

  [[nodiscard]] const Part* begin() const { return parts.data(); }
  [[nodiscard]] const Part* end() const { return parts.data() + count; }
  void add(const Part& part) { parts.at(count++) = part; }

  /// Each is oriented as the simplex is.
  std::array<Part, 8> parts{};
  int count = 0;
};

/// In a tetrahedron, the four inner parts share the line from the middle of edge `diagonal`, which
/// is 0, 1 or 2, to that of the opposite edge.
const Division& regular_division(int dimension, int diagonal);

/// An edge that is not halved has the rank 0. Of two that are, on a face whose third is not, the
/// middle of the one with the higher rank is joined to the opposite corner. Some rank must be 0.
Division closing_division(int dimension, const std::array<int, 6>& ranks);

}  // namespace hjsolve
