#include "hjsolve/spaces/simplex/simplex_mesh.h"

#include <algorithm>
#include "hjsolve/base/checksum.h"
#include "hjsolve/base/lists.h"
#include "hjsolve/base/ranks.h"

namespace hjsolve {
bool SimplexMesh::owns_cell(std::size_t cell) const {
  return !is_part() || share.cell_owners[cell] == this_rank();
}

std::optional<std::size_t> SimplexMesh::find_cell(std::size_t number) const {
  if (!is_part()) return number;
  const std::vector<Index>& numbers = share.cell_numbers;
  const std::size_t cell =
      std::lower_bound(numbers.begin(), numbers.end(), static_cast<Index>(number)) -
      numbers.begin();
  const bool found =
      cell < numbers.size() && numbers[cell] == static_cast<Index>(number) && owns_cell(cell);
  return found ? std::optional(cell) : std::nullopt;
}

Point SimplexMesh::centroid(std::size_t cell) const {
  const Cell& corner = cells[cell];
  const Point two = Point{} + vertices[corner[0]] + vertices[corner[1]];
  if (dimension == 1) return 0.5 * two;
  const Point three = two + vertices[corner[2]];
  return dimension == 2 ? (1.0 / 3) * three : 0.25 * (three + vertices[corner[3]]);
}

std::vector<Index> SimplexMesh::boundary_vertices() const {
  std::vector<Index> result;
  for (const Facet& facet : boundary) result.insert(result.end(), facet.begin(), facet.end());
  sort_unique(result);
  return result;
}

std::vector<Point> SimplexMesh::positions(const std::vector<Index>& chosen) const {
  std::vector<Point> result;
  result.reserve(chosen.size());
  for (const Index vertex : chosen) result.push_back(vertices[vertex]);
  return result;
}

double signed_volume(const Simplex& corners, int dimension) {
  if (dimension == 1) return corners[1][0] - corners[0][0];
  const Point normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  return dimension == 2 ? normal[2] / 2 : dot(normal, corners[3] - corners[0]) / 6;
}

double longest_edge(const Simplex& corners, int dimension) {
  double squared = 0;
  for (int j = 0; j <= dimension; ++j) {
    for (int k = 0; k < j; ++k) {
      const Point edge = corners[j] - corners[k];
      squared = std::max(squared, dot(edge, edge));
    }
  }
  return std::sqrt(squared);
}

Overview overview(const SimplexMesh& mesh) {
  if (mesh.is_part()) return mesh.share.whole;
  std::uint32_t sum = checksum(bytes_of(mesh.cells), checksum(bytes_of(mesh.vertices)));
  for (const Group& group : mesh.groups)
    sum = checksum(bytes_of(group.vertices), checksum(group.label(), sum));
  return {mesh.nodes(),
          mesh.cells.size(),
          bounding_box(mesh),
          mesh.centroid(mesh.cells.size() / 2),
          sum,
          spread_sample(mesh.vertices, sample_size)};
}

std::array<Point, 2> bounding_box(const SimplexMesh& mesh) {
  return mesh.is_part() ? mesh.share.whole.bounding_box : bounding_box(mesh.vertices);
}

std::array<Point, 2> bounding_box(const std::vector<Point>& points) {
  std::array<Point, 2> box{Point{infinity, infinity, infinity},
                           Point{-infinity, -infinity, -infinity}};
  for (const Point& vertex : points) {
    for (int axis = 0; axis < 3; ++axis) {
      box[0][axis] = std::min(box[0][axis], vertex[axis]);
      box[1][axis] = std::max(box[1][axis], vertex[axis]);
    }
  }
  return box;
}

std::vector<Index> renumber_vertices(SimplexMesh& mesh, const std::vector<Index>& order) {
  std::vector<Index> number(mesh.vertices.size(), -1);
  for (std::size_t v = 0; v < order.size(); ++v) number[order[v]] = static_cast<Index>(v);
  mesh.vertices = mesh.positions(order);
  for (Cell& cell : mesh.cells) {
    for (int k = 0; k < mesh.corners(); ++k) cell[k] = number[cell[k]];
  }
  for (Facet& facet : mesh.boundary) {
    for (Index& vertex : facet) vertex = number[vertex];
  }
  for (Group& group : mesh.groups) {
    for (Index& vertex : group.vertices) vertex = number[vertex];
    sort_unique(group.vertices);
    for (Facet& piece : group.pieces) {
      for (Index& vertex : piece) vertex = number[vertex];
    }
    if (!group.vertices.empty() && group.vertices.front() < 0) {
      group.vertices.erase(group.vertices.begin());
      group.detached = true;
      group.pieces.clear();
    }
  }
  return number;
}

void renumber_regions(SimplexMesh& mesh, const std::vector<Index>& number) {
  for (Group& group : mesh.groups) {
    for (Index& cell : group.cells) cell = number[cell];
    sort_unique(group.cells);
  }
}

}  // namespace hjsolve
