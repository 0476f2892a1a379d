#include "hjsolve/spaces/simplex/refinement/leaves.h"

#include <map>

#include "hjsolve/spaces/simplex/boundary.h"

namespace hjsolve {
namespace {

class LeafCollector {
 public:
  explicit LeafCollector(const Hierarchy& hierarchy)
      : hierarchy_(hierarchy), root_(*hierarchy.root()), vertex_of_(hierarchy.nodes(), -1) {
    const SimplexMesh& coarse = root_.mesh;
    SimplexMesh& mesh = leaves_.mesh;
    mesh.source = coarse.source;
    mesh.dimension = coarse.dimension;
    mesh.elevation = coarse.elevation;
    mesh.missing_groups = coarse.missing_groups;
    mesh.notes = coarse.notes;
    mesh.warnings = coarse.warnings;
    mesh.is_surface = coarse.is_surface;
    mesh.is_adapted = true;
    for (const Group& group : coarse.groups)
      mesh.groups.push_back({group.name, group.number, group.dimension, {}, group.detached});
    mesh.vertices.reserve(hierarchy.nodes());
    const std::size_t cells =
        static_cast<std::size_t>(hierarchy.nodes()) * (mesh.dimension == 2 ? 2 : 6);
    mesh.cells.reserve(cells);
    mesh.cell_tags.reserve(cells);
  }

  Leaves collect() && {
    for (root_cell_ = 0; root_cell_ < root_.mesh.cells.size(); ++root_cell_)
      descend(hierarchy_.cells(0)[root_cell_], 0);
    for (Group& group : leaves_.mesh.groups) sort_unique(group.vertices);
    std::sort(leaves_.mesh.boundary.begin(), leaves_.mesh.boundary.end());
    return std::move(leaves_);
  }

 private:
  using TreeCell = Hierarchy::TreeCell;

  void descend(const TreeCell& cell, int level) {
    const int dimension = root_.mesh.dimension;
    for (int part = 0; cell.parts >= 0 && part < 1 << dimension; ++part)
      descend(hierarchy_.cells(level + 1)[cell.parts + part], level + 1);
    if (cell.parts >= 0) return;

    std::array<PeriodicImage, division_points> points;
    std::copy(cell.corners.begin(), cell.corners.end(), points.begin());
    std::array<int, 6> halved{};
    int count = 0;
    for (int e = 0; e < edge_count(dimension) && level < hierarchy_.finest_level(); ++e) {
      const std::optional<PeriodicImage> middle =
          hierarchy_.middle(points[simplex_edges[e][0]], points[simplex_edges[e][1]]);
      if (!middle) continue;
      points[middle_point(e)] = *middle;
      halved[count++] = e;
    }
    const std::array<unsigned, division_points> supports = Hierarchy::supports_of(cell);
    if (count == 0) return add_cell({0, 1, 2, 3}, points, supports, dimension * level);
    const Division division = count == edge_count(dimension)
                                  ? hierarchy_.regular_division_of(cell)
                                  : closing_division(dimension, ranks_of(halved, count, points));
    const int halvings =
        dimension * level + (division.count > 2 ? 2 : 1) + (division.count > 5 ? 1 : 0);
    for (const Division::Part& part : division) add_cell(part, points, supports, halvings);
  }

  // The longer edge is halved first, which gives the shorter diagonal. Periodic images of an edge
  // have one middle node, and so the same rank.
  [[nodiscard]] std::array<int, 6> ranks_of(
      const std::array<int, 6>& halved, int count,
      const std::array<PeriodicImage, division_points>& points) const {
    std::array<std::pair<double, Index>, 6> keys;
    for (int j = 0; j < count; ++j) {
      const Index node = points[middle_point(halved[j])].node();
      const auto [a, b] = hierarchy_.parents(node);
      const Point edge = hierarchy_.position(a) - hierarchy_.position(b);
      keys[j] = {dot(edge, edge), node};
    }
    std::array<int, 6> ranks{};
    for (int j = 0; j < count; ++j) {
      for (int k = 0; k < count; ++k) ranks[halved[j]] += keys[k] <= keys[j] ? 1 : 0;
    }
    return ranks;
  }

  void add_cell(const Division::Part& part,
                const std::array<PeriodicImage, division_points>& points,
                const std::array<unsigned, division_points>& supports, int halvings) {
    SimplexMesh& mesh = leaves_.mesh;
    Cell cell{};
    for (int k = 0; k < mesh.corners(); ++k)
      cell[k] = vertex_for(points[part[k]], supports[part[k]]);
    mesh.cells.push_back(cell);
    mesh.cell_tags.push_back(root_.mesh.cell_tags[root_cell_]);
    leaves_.halvings.push_back(halvings);
    const FaceSet outer = root_.outer_facets[root_cell_];
    for (int opposite = 0; opposite < mesh.corners() && outer != 0; ++opposite) {
      unsigned span = 0;
      for (int k = 0; k < mesh.corners(); ++k) span |= k == opposite ? 0 : supports[part[k]];
      if ((outer >> span & 1U) != 0) mesh.boundary.push_back(facet_opposite(mesh, cell, opposite));
    }
  }

  // A vertex joins the groups of each root cell that it lies in.
  Index vertex_for(PeriodicImage image, unsigned support) {
    Index& vertex = image.shifts() == 0 ? vertex_of_[image.node()]
                                        : shifted_.try_emplace(image, -1).first->second;
    if (vertex < 0) {
      vertex = static_cast<Index>(leaves_.nodes.size());
      leaves_.nodes.push_back(image.node());
      leaves_.mesh.vertices.push_back(hierarchy_.position(image));
      last_root_cell_.push_back(-1);
    }
    if (last_root_cell_[vertex] == static_cast<Index>(root_cell_)) return vertex;
    last_root_cell_[vertex] = static_cast<Index>(root_cell_);
    for (const Index m : root_.memberships_of[root_cell_]) {
      const auto [group, faces] = root_.memberships[m];
      if ((faces >> support & 1U) != 0) leaves_.mesh.groups[group].vertices.push_back(vertex);
    }
    return vertex;
  }

  const Hierarchy& hierarchy_;
  const RootMesh& root_;
  Leaves leaves_;
  std::size_t root_cell_ = 0;
  std::vector<Index> vertex_of_;
  std::map<PeriodicImage, Index> shifted_;
  std::vector<Index> last_root_cell_;
};

}  // namespace

Leaves leaves_of(const Hierarchy& hierarchy) { return LeafCollector(hierarchy).collect(); }

}  // namespace hjsolve
