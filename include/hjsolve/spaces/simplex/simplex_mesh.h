// A conforming mesh of lines, triangles or tetrahedra, with its named groups of vertices.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "hjsolve/base/ghost_exchange.h"
#include "hjsolve/base/types.h"
#include "hjsolve/base/warnings.h"

namespace hjsolve {

/// The vertices of a cell. A triangle leaves the last one unused.
using Cell = std::array<Index, 4>;
/// The vertices of a facet. An edge repeats its last one.
using Facet = std::array<Index, 3>;

/// A Gmsh physical group, or a set of another format.
struct Group {
  /// Empty if the group has only a number.
  std::string name;
  int number = 0;
  int dimension = 0;
  /// The group's vertices, ascending once the mesh is prepared.
  std::vector<Index> vertices;
  /// Whether the file gives it vertices that belong to no cell, which were dropped.
  bool detached = false;
  /// What a rank's part of a mesh knows of the whole group.
  struct Whole {
    bool on_boundary = false;
    std::vector<Point> sample{};
  } whole{};
  /// The cells of a region that was read from a file. A rank's part of a mesh does not have them.
  std::vector<Index> cells{};
  /// Likewise the edges of a curve, or the triangles of a surface in a solid. The vertices alone do
  /// not tell whether what cuts off a corner belongs to the group.
  std::vector<Facet> pieces{};

  [[nodiscard]] std::string label() const { return name.empty() ? std::to_string(number) : name; }
};

/// A triangle or a tetrahedron with its vertices in ascending order, and 0 for an unused one.
inline Cell ascending(Cell cell, int corners) {
  const auto order = [&cell](int j, int k) {
    const Index least = std::min(cell[j], cell[k]);
    cell[k] = std::max(cell[j], cell[k]);
    cell[j] = least;
  };
  order(0, 1);
  order(1, 2);
  order(0, 1);
  if (corners == 3) return {cell[0], cell[1], cell[2], 0};
  order(2, 3);
  order(1, 2);
  order(0, 1);
  return cell;
}

/// How many points stand for a mesh or a group, where the data are looked at.
inline constexpr std::size_t sample_size = 64;

/// What every rank knows of the whole mesh.
struct Overview {
  std::size_t nodes = 0;
  std::size_t cells = 0;
  std::array<Point, 2> bounding_box{};
  /// The centroid of one cell.
  Point middle{};
  /// A checksum of the vertices, the cells and the groups.
  std::uint32_t checksum = 0;
  std::vector<Point> sample{};
};

/// Where a rank's part lies in the whole mesh. It is empty on one rank.
struct Share {
  Overview whole;
  std::size_t owned_nodes = 0;
  /// For each node, `node_numbers` has its number in the whole mesh, and `unknowns` its number when
  /// the nodes are counted rank by rank.
  std::vector<Index> node_numbers;
  std::vector<Index> unknowns;
  std::vector<Index> cell_numbers;
  std::vector<int> cell_owners;
};

/// A node carries an unknown. The vertices are this rank's nodes, then those of other ranks, and
/// then their periodic images.
struct SimplexMesh {
  /// The file, for messages.
  std::string source;
  int dimension = 2;
  /// The z of the plane in which a mesh of triangles was drawn; its vertices here have z = 0.
  double elevation = 0;
  std::vector<Point> vertices;
  /// If the mesh was read for its data, one of these has them; NaN where there are none.
  std::vector<double> vertex_values;
  std::vector<double> cell_values;
  /// Every cell is positively oriented.
  std::vector<Cell> cells;
  /// Each cell's element number in the file.
  std::vector<std::size_t> cell_tags;
  /// Facets of one cell only, without those that periodicity joins.
  std::vector<Facet> boundary;
  std::vector<Group> groups;
  /// Why groups that the user may expect are not among them.
  std::string missing_groups;
  GhostExchange ghosts;
  Share share;
  /// The period along each axis, or 0.
  Point periods{};
  /// What was changed on reading.
  std::vector<std::string> notes;
  Warnings warnings;

  /// Whether the cells are triangles in space, which no plane z = constant holds.
  bool is_surface = false;
  /// Whether it comes from adaptation. Its cells then follow a space-filling curve, and a run keeps
  /// it too briefly to repay a careful partition.
  bool is_adapted = false;

  /// The number of coordinates of a vertex.
  [[nodiscard]] int axes() const { return is_surface ? 3 : dimension; }
  [[nodiscard]] int corners() const { return dimension + 1; }
  /// `nodes` counts the nodes that this rank owns, and `held_nodes` adds those of other ranks that
  /// it holds.
  [[nodiscard]] std::size_t nodes() const { return vertices.size() - ghosts.size(); }
  [[nodiscard]] std::size_t held_nodes() const { return nodes() + ghosts.remote(); }
  [[nodiscard]] Index node_of(Index vertex) const {
    const auto position = static_cast<std::size_t>(vertex);
    return position < held_nodes() ? vertex : ghosts.sources()[position - held_nodes()];
  }
  [[nodiscard]] bool is_part() const { return !share.node_numbers.empty(); }
  /// A node's number in the whole mesh.
  [[nodiscard]] std::size_t node_number(std::size_t node) const {
    return is_part() ? share.node_numbers[node] : node;
  }
  /// Whether this rank owns the cell. Each cell has one owner, so that a sum counts it once.
  [[nodiscard]] bool owns_cell(std::size_t cell) const;
  /// The owned cell with this number in the whole mesh.
  [[nodiscard]] std::optional<std::size_t> find_cell(std::size_t number) const;
  [[nodiscard]] Point centroid(std::size_t cell) const;
  /// The vertices that lie on a facet of `boundary`, ascending.
  [[nodiscard]] std::vector<Index> boundary_vertices() const;
  [[nodiscard]] std::vector<Point> positions(const std::vector<Index>& chosen) const;
};

/// The corners of a cell as points.
using Simplex = std::array<Point, 4>;

inline Simplex simplex(const SimplexMesh& mesh, const Cell& cell) {
  return {mesh.vertices[cell[0]], mesh.vertices[cell[1]],
          mesh.dimension > 1 ? mesh.vertices[cell[2]] : Point{},
          mesh.dimension > 2 ? mesh.vertices[cell[3]] : Point{}};
}

double signed_volume(const Simplex& corners, int dimension);
double longest_edge(const Simplex& corners, int dimension);

Overview overview(const SimplexMesh& mesh);

/// The least and the greatest coordinates of the whole mesh.
std::array<Point, 2> bounding_box(const SimplexMesh& mesh);
std::array<Point, 2> bounding_box(const std::vector<Point>& points);

/// Keeps the vertices in `order`, in that order. It must hold every vertex of a cell.
/// Returns the new number of each old vertex, or -1.
std::vector<Index> renumber_vertices(SimplexMesh& mesh, const std::vector<Index>& order);

/// Gives the regions the new number of each of their cells, after the cells have been renumbered.
void renumber_regions(SimplexMesh& mesh, const std::vector<Index>& number);

}  // namespace hjsolve
