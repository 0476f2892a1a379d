// Continuous functions that are linear in each triangle or tetrahedron: u = sum_i u_i phi_i.
//
// What the schemes need is assembled once into flat arrays: the gradients of the hat functions
// phi_i, the lumped mass m_i = integral of phi_i, and the cotangent weights
// a_ik = -integral of grad phi_i . grad phi_k.
#pragma once

#include <memory>
#include <mutex>

#include <array>
#include <vector>

#include "hjsolve/base/warnings.h"
#include "hjsolve/spaces/nodal_space.h"
#include "hjsolve/spaces/simplex/rows.h"
#include "hjsolve/spaces/simplex/shape_functions.h"
#include "hjsolve/spaces/simplex/simplex_mesh.h"

namespace hjsolve {

class CellFinder;

class SimplexSpace final : public NodalSpace {
 public:
  /// `prepared` is a prepared mesh, or this rank's part of one.
  explicit SimplexSpace(SimplexMesh prepared);

  /// For a mesh that `seal` has cut along this barrier. Its closed nodes become `impassable`.
  void set_barrier(std::shared_ptr<const Barrier> barrier);
  /// Whether a corner of the facet that is opposite to this corner of the cell lies on a cut.
  [[nodiscard]] bool touches_cut(std::size_t cell, int opposite) const;

  [[nodiscard]] std::size_t nodes() const { return lumped_mass.size(); }
  [[nodiscard]] std::size_t cells() const { return mesh.cells.size(); }

  /// The gradients of a cell's shape functions, corner by corner.
  [[nodiscard, gnu::always_inline]] std::array<Point, 4> shape_gradients(std::size_t cell) const {
    const auto of = [&](int k) {
      return Point{shapes.gradient(k, 0, cell), shapes.gradient(k, 1, cell),
                   dimension() == 3 ? shapes.gradient(k, 2, cell) : 0};
    };
    const Point first = of(1);
    const Point second = of(2);
    const Point third = cell_dimension() == 3 ? of(3) : Point{};
    return {Point{} - first - second - third, first, second, third};
  }
  [[nodiscard]] Point gradient(const Field& u, std::size_t cell) const;
  /// The mean, by volume, of the finite gradients in the cells at a node; 0 if there are none.
  [[nodiscard]] Point mean_gradient(const Field& u, std::size_t node) const;
  /// The corner at which `cell` has `node`.
  [[nodiscard]] int corner_of(std::size_t cell, std::size_t node) const {
    // A search would cost a mispredicted branch.
    const auto is_at = [&](int k) {
      return static_cast<int>(static_cast<std::size_t>(cell_nodes[k][cell]) == node);
    };
    return is_at(1) + 2 * is_at(2) + (cell_dimension() == 3 ? 3 * is_at(3) : 0);
  }
  /// The vector from one corner of a cell to another.
  [[nodiscard]] Point edge(std::size_t cell, int from, int to) const {
    return mesh.vertices[mesh.cells[cell][to]] - mesh.vertices[mesh.cells[cell][from]];
  }
  [[nodiscard]] Coordinates centroids() const;
  /// A unit vector at a node on the boundary of the cells for which `counts(cell)`, and else 0.
  /// That is asked once of each of the node's cells, in their order.
  template <typename Counts>
  [[nodiscard]] Point inward_normal(std::size_t node, Counts counts) const {
    // The integral of grad phi_i is that of phi_i times the outward normal over the boundary.
    Point normal{};
    double surface = 0;
    for (const std::size_t entry : node_cells[node]) {
      const Index cell = node_cells.columns[entry];
      if (!counts(cell)) continue;
      const Point share = shapes.weight[cell] * shape_gradients(cell)[corner_of(cell, node)];
      normal = normal - share;
      surface += norm(share);
    }
    return norm(normal) > 1e-6 * surface ? (1 / norm(normal)) * normal : Point{};
  }
  /// The side of the domain, were it a cube.
  [[nodiscard]] double length() const;

  [[nodiscard]] Field make_field() const override { return {nodes(), mesh.ghosts.size()}; }
  [[nodiscard]] Position position(std::size_t unknown) const override {
    return to_position(mesh.vertices[unknown], dimension());
  }
  [[nodiscard]] double weight(std::size_t unknown) const override { return lumped_mass[unknown]; }
  void refresh(Field& field) const override { mesh.ghosts.update(field); }
  [[nodiscard]] Field sample(const Formula& formula, Warnings& warnings) const override;
  void require_finite(const Formula& formula, double time) const override;
  [[nodiscard]] DataSamples data_samples(const BoundaryConditions& boundary) const override;
  [[nodiscard]] std::vector<std::optional<double>> values_at(
      const Field& u, const std::vector<Position>& positions) const override;
  [[nodiscard]] double value_near(const Field& u, const Position& x) const override;
  void compare(const Field& u, const Formula& exact, double time,
               const Comparison& visit) const override;
  void show(const Field& u, const FieldReader& read) const override;
  [[nodiscard]] View view() const override { return MeshView{mesh}; }

  [[nodiscard]] std::optional<double> evaluate(const Field& u, const Position& x) const override;
  [[nodiscard]] Position spacing(const Position& x) const override;
  [[nodiscard]] std::optional<Interval> period(int axis) const override;
  void write_positions(std::size_t first, std::size_t count, Blocks& positions) const override;
  void read_gradients(const Field& u, const GradientReader& read) const override;
  [[nodiscard]] std::string too_thin(const Field& u) const override;
  [[nodiscard]] Bounds bounds(const Problem& problem) const override;
  [[nodiscard]] Confinement confinement(const BoundaryConditions& boundary) const override;

  SimplexMesh mesh;
  Overview whole;
  /// The volume of the whole mesh.
  double volume = 0;
  ShapeFunctions shapes;
  /// `cell_nodes[corner][cell]`.
  std::array<std::vector<Index>, 4> cell_nodes;
  /// The cells at each node that the rank holds. Padding names the cell after the last.
  Rows node_cells;
  /// For each owned node, the other nodes of those cells, in the order of the whole mesh. Padding
  /// names the row's own node.
  Rows neighbours;
  /// Whether each node that the rank holds lies on a facet of the boundary.
  std::vector<bool> on_boundary;
  /// m_i, the integral of phi_i.
  std::vector<double> lumped_mass;
  /// a_ik, minus the integral of grad phi_i . grad phi_k, parallel to `neighbours`. It is exactly 0
  /// where it is 0 but for the rounding of the coordinates.
  std::vector<double> cotangent_weight;

 private:
  [[nodiscard]] bool is_closed_at(const Position& x) const override;
  /// x, or for a free position whose cell is closed or lies behind a wall, the nearest one in sight
  /// whose cell is neither.
  [[nodiscard]] Position in_open_cell(const Position& x) const;

  /// Few runs look for single points, so the finder is made on first use.
  [[nodiscard]] const CellFinder& finder() const;
  /// What `ask(location)` says on the rank whose cell is nearest to x.
  template <typename Ask>
  [[nodiscard]] std::vector<double> ask_at(const Position& x, const Ask& ask) const;

  std::vector<Index> on_cuts_;
  mutable std::shared_ptr<const CellFinder> finder_;
  mutable std::once_flag has_finder_;
};

/// The place of each neighbour in the row of one node, without a search. The node's own place is
/// the one after the last. A thread can have only one at a time.
class NeighbourPlaces {
 public:
  NeighbourPlaces(const SimplexSpace& space, std::size_t node);

  Index operator[](Index neighbour) const { return places_[neighbour]; }

 private:
  Index* places_;
};

}  // namespace hjsolve
